// Which signals a waveform opens with, and the list from which to choose others.
/* exported openingSignals, signalChooser */

const KEY_SIGNALS = [
  "clock.clk", "os.reference", "mmu.tlb.req_valid_i", "mmu.tlb.req_vaddr_i", "mmu.tlb.rsp_valid_o", "mmu.tlb.rsp_hit_o", "mmu.tlb.rsp_fault_o",
  "mmu.tlb.rsp_paddr_o", "mmu.walker.state", "mmu.walker.pte_req_addr_o", "mmu.walker.pte", "mmu.tracker.state", "mmu.tracker.lru_counter",
  "mmu.timer.tick_take_i", "os.victim_page", "disk.busy", "caches.req_addr_i", "caches.l1", "caches.l2",
];

// The outputs that differ in that cycle, the model's above the RTL's. A pin means nothing while its
// channel's valid is low.
/** @type {(dump: Dump, time: number) => Signal[]} */
function differingSignals(dump, time) {
  return dump.signals.filter((signal) => signal.scope.startsWith("model.")).flatMap((model) => {
    const rtl = dump.byPath.get(`${model.scope.replace("model.", "rtl.")}.${model.name}`);
    const valid = dump.signals.find(({ scope, name }) => scope === model.scope && name.endsWith("_valid_o") && model.name.startsWith(name.replace("valid_o", "")));
    const counts = !valid || valid === model || valueAt(valid, time) === "1";
    return rtl && counts && valueAt(rtl, time) !== valueAt(model, time) ? [model, rtl] : [];
  });
}

/** @type {(waves: WavesData, dump: Dump, cursor: number) => Signal[]} */
function openingSignals(waves, dump, cursor) {
  const listed = waves.shown.map((index) => dump.signals[index]);
  if (waves.chosen) return listed;
  const usersOwn = listed.filter((signal) => signal.scope.startsWith("inside."));
  if (dump.byPath.has("compare.differs"))
    return [dump.signals[0], ...differingSignals(dump, cursor), ...(usersOwn.length > 0 ? usersOwn : listed.filter((signal) => signal.scope === "inputs"))];
  if (!dump.byPath.has("os.activity")) return listed;
  const key = KEY_SIGNALS.flatMap((path) => dump.byPath.get(path) ?? []).filter((signal) => listed.includes(signal));
  return [...key.slice(0, 2), ...usersOwn, ...key.slice(2)];
}

/** @type {(scene: WaveScene, redraw: () => void) => HTMLElement} */
function signalChooser(scene, redraw) {
  /** @type {(signal: Signal) => HTMLElement} */
  const choice = (signal) => {
    const box = html("input", { type: "checkbox", name: `${signal.scope}.${signal.name}` });
    box.checked = scene.signals.includes(signal);
    box.addEventListener("change", () => {
      scene.signals = box.checked ? [...scene.signals, signal] : scene.signals.filter((other) => other !== signal);
      redraw();
    });
    return html("label", {}, box, signal.name);
  };
  const list = html("div", { class: "scroll signal-list" });
  const filter = html("input", { type: "search", name: "find a signal" });
  const relist = () => {
    const found = scene.dump.signals.filter((signal) => `${signal.scope}.${signal.name}`.toLowerCase().includes(filter.value.trim().toLowerCase()));
    list.replaceChildren(...distinct(found.map((signal) => signal.scope)).map((scope) =>
      html("fieldset", {}, html("legend", {}, scope), ...found.filter((signal) => signal.scope === scope).map(choice))));
  };
  filter.addEventListener("input", relist);
  const details = html("details", {}, html("summary", {}, "Choose signals"), labelled("Find", filter), list);
  details.addEventListener("toggle", relist, { once: true });
  return details;
}
