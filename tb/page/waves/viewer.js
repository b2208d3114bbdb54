// The waveform's section: zoom, the cursor, and the keys and pointers that move them.
/* exported waveViewer */

const FEWEST_CYCLES_IN_VIEW = 4;
const OPENING_PIXELS_A_CYCLE = 13;

// The user's way of looking outlasts a waveform, since the web page makes one at each change.
/** @type {{radix: Radix | ""}} */
const waveHabits = { radix: "" };

/** @type {(waves: WavesData, dump: Dump, lane: Lane) => WaveScene} */
function openingScene(waves, dump, lane) {
  const { left, right } = waveColumns();
  const [length, fitting] = [dump.end - dump.start, (right - left) / (waves.atEnd ? 3 : 1) / OPENING_PIXELS_A_CYCLE];
  const span = length < 1.5 * fitting ? length : Math.round(fitting);
  const firstDifference = lane.times[lane.values.findIndex((each) => each.kind === "differs")];
  const cursor = waves.atEnd ? firstDifference ?? dump.end - 1 : dump.start;
  return { dump, lane, signals: openingSignals(waves, dump, cursor), radix: waveHabits.radix, from: waves.atEnd ? cursor - 0.7 * span : dump.start, span, cursor };
}

// A drag pans, a click moves the cursor, and the wheel zooms with Ctrl or pans sideways.
/** @type {(area: HTMLElement, scene: WaveScene, moves: {pan: (from: number) => void, zoom: (factor: number, about: number) => void, point: (time: number) => void}) => void} */
function followPointer(area, scene, { pan, zoom, point }) {
  /** @type {(pixels: number) => number} */
  const cyclesIn = (pixels) => (pixels * scene.span) / (waveColumns().right - waveColumns().left);
  /** @type {(event: MouseEvent) => number} */
  const timeOf = (event) => scene.from + cyclesIn(event.clientX - area.getBoundingClientRect().left - waveColumns().left);
  /** @type {{x: number, from: number, dragged: boolean} | null} */
  let press = null;
  area.addEventListener("pointerdown", (event) => {
    press = { x: event.clientX, from: scene.from, dragged: false };
    area.setPointerCapture(event.pointerId);
  });
  area.addEventListener("pointermove", (event) => {
    if (!press || !(press.dragged ||= Math.abs(event.clientX - press.x) > 4)) return;
    pan(press.from - cyclesIn(event.clientX - press.x));
  });
  area.addEventListener("pointerup", (event) => {
    if (press && !press.dragged && timeOf(event) >= scene.from) point(Math.floor(timeOf(event)));
    press = null;
  });
  area.addEventListener("pointercancel", () => (press = null));
  area.addEventListener("wheel", (event) => {
    const sideways = event.shiftKey ? event.deltaX + event.deltaY : event.deltaX;
    if (event.ctrlKey) zoom(2 ** clamp(event.deltaY / 100, -1, 1), Math.max(timeOf(event), scene.from));
    else if (Math.abs(sideways) >= Math.abs(event.deltaY)) pan(scene.from + cyclesIn(sideways));
    else return;
    event.preventDefault();
  }, { passive: false });
}

/** @type {(body: HTMLElement, waves: WavesData, scene: WaveScene, onCursor: (time: number) => void) => (time: number | null) => void} */
function showScene(body, waves, scene, onCursor) {
  const { dump, lane } = scene;
  const length = dump.end - dump.start;
  const area = html("div", { id: "waves", tabindex: 0, role: "application", "aria-label": "waveform", "aria-describedby": "wave-keys" });
  const scrollBar = html("input", { type: "range", min: dump.start, step: "any", "aria-label": "scroll the waveform" });
  const readout = html("span", { id: "wave-readout", "aria-live": "polite" });

  const draw = () => {
    scene.from = clamp(scene.from, dump.start, dump.end - scene.span);
    scrollBar.max = String(dump.end - scene.span);
    scrollBar.value = String(scene.from);
    area.replaceChildren(drawWaves(scene));
  };
  /** @type {(from: number) => void} */
  const pan = (from) => {
    scene.from = from;
    draw();
  };
  /** @type {(factor: number, about?: number) => void} */
  const zoom = (factor, about = clamp(scene.cursor, scene.from, scene.from + scene.span)) => {
    const share = (about - scene.from) / scene.span;
    scene.span = Math.min(length, Math.max(FEWEST_CYCLES_IN_VIEW, scene.span * factor));
    pan(about - share * scene.span);
  };
  /** @type {(time: number | null) => void} */
  const moveCursor = (time) => {
    if (time === null) return readout.replaceChildren("That stage lies outside the waveform.");
    scene.cursor = clamp(time, dump.start, dump.end - 1);
    readout.textContent = [`Cycle ${exact(cycleAt(dump, scene.cursor))}`, valueAt(lane, scene.cursor)?.label].filter(Boolean).join(": ");
    const isInView = scene.cursor >= scene.from && scene.cursor + 1 <= scene.from + 0.85 * scene.span;
    pan(isInView ? scene.from : Math.floor(scene.cursor - scene.span / 5));
  };
  /** @type {(time: number) => void} */
  const point = (time) => {
    moveCursor(time);
    onCursor(scene.cursor);
  };
  const nextEvent = () => point(lane.times[changeAt(lane, scene.cursor) + 1] ?? dump.end);
  const lastEvent = () => point(lane.times[changeAt(lane, scene.cursor - 1)] ?? dump.start);

  /** @type {Record<string, ((event: KeyboardEvent) => void) | undefined>} */
  const keys = {
    ArrowRight: (event) => (event.shiftKey ? nextEvent() : point(scene.cursor + 1)),
    ArrowLeft: (event) => (event.shiftKey ? lastEvent() : point(scene.cursor - 1)),
    Home: () => point(dump.start), End: () => point(dump.end),
    "+": () => zoom(0.5), "=": () => zoom(0.5), "-": () => zoom(2),
  };
  obeyKeys(area, keys);
  followPointer(area, scene, { pan, zoom, point });
  scrollBar.addEventListener("input", () => pan(scrollBar.valueAsNumber));
  new ResizeObserver(() => area.clientWidth > 0 && area.firstElementChild?.clientWidth !== chartWidth() && requestAnimationFrame(draw)).observe(area);

  const radices = /** @type {const} */ (["hex", "decimal", "binary"]);
  const radixMenu = menu("radix", [["", "each signal's own"], ...radices.map((name) => /** @type {[string, string]} */ ([name, name]))], scene.radix, (value) => {
    scene.radix = waveHabits.radix = radices.find((name) => name === value) ?? "";
    draw();
  });
  body.replaceChildren(
    html("div", { class: "controls" },
      button("Zoom in", () => zoom(0.5)), button("Zoom out", () => zoom(2)), button("Fit", () => zoom(Infinity)), labelled("Radix", radixMenu),
      button("Save as SVG", () => saveSvg("waveform.svg", drawWaves(scene))),
      button("Save the VCD", async () => saveFile("waveform.vcd", await new Response(unpack(waves.vcd)).blob())), readout),
    area, scrollBar,
    html("p", { id: "wave-keys" }, "Click or use ← → to move the cursor, with Shift to the next event; drag to scroll; + and − zoom. " +
      "A // on the ruler is a wait that is drawn short, and a dotted line has no value."),
    signalChooser(scene, draw));
  draw();
  moveCursor(scene.cursor);
  return moveCursor;
}

/** @type {(waves: WavesData, notes: string[], countedFrom: number, onCursor: (time: number) => void) => WaveViewer} */
function waveViewer(waves, notes, countedFrom, onCursor) {
  const body = html("div", {}, html("p", {}, "Reading the waveform…"));
  const ready = readDump(waves).then((dump) => {
    const lane = laneOf(dump, countedFrom);
    return { dump, lane, moveCursor: showScene(body, waves, openingScene(waves, dump, lane), onCursor) };
  });
  const allNotes = [...notes, ...(waves.cutShort ? ["This page holds only the start of the dump."] : [])];
  return { ready, section: section("Waveform", ...(waves.caption ? [notice(waves.caption)] : []), html("p", {}, allNotes.join(" ")), body) };
}
