// Emscripten's script, which comes before worker.js, defines it.
declare const startPagewave: StartPagewave;
