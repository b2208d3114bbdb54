// A page of --report or --waves holds one run.

type PageData = RunData;
