// Steps through each access, a stage at a time.
/* exported stepperOf */

/** @type {(steps: Step[]) => Moment[]} */
function momentsOf(steps) {
  /** @type {Panels} */
  let panels = {};
  return steps.flatMap((step) => step.stages.map((stage) => {
    const earlier = panels;
    panels = { ...panels, ...stage.changes };
    return { step, stage, panels, earlier };
  }));
}

// Unlike scrollIntoView, this leaves the page itself where it is.
/** @type {(node: HTMLElement | null) => void} */
function centreInItsScroller(node) {
  const scroller = node?.closest(".scroll");
  if (!node || !scroller) return;
  const [inner, outer] = [node.getBoundingClientRect(), scroller.getBoundingClientRect()];
  if (inner.bottom > outer.bottom) scroller.scrollTop += inner.top - outer.top - outer.height / 2;
  if (node.tagName !== "TR") scroller.scrollLeft += inner.left - outer.left - outer.width / 2;
}

/** @type {(data: StepperData, onChoice: (moment: number) => void) => Stepper} */
function stepperOf({ steps, rows, cutShort }, onChoice) {
  const moments = momentsOf(steps);
  const parts = new Set(moments.flatMap(({ stage }) => [stage.part, ...Object.keys(stage.changes)]));
  const sentence = html("p", { id: "step-text", "aria-live": "polite" });
  const place = html("span", { id: "step-place" });
  const diagram = html("div", { id: "diagram" });
  let current = 0;

  /** @type {(step: Step | undefined) => void} */
  const showStep = (step) => step && show(moments.findIndex((moment) => moment.step === step));
  const chips = steps.map((step) => {
    const chip = button(step.reference, () => showStep(step), { tabindex: -1, "aria-label": `${step.reference} ${step.outcome}` });
    chip.append(html("small", {}, outcomeMark(step)));
    return chip;
  });

  /** @type {(index: number) => void} */
  const follow = (index) => {
    chips[steps.indexOf(moments[current].step)].removeAttribute("aria-current");
    current = clamp(index, 0, moments.length - 1);
    const { step, stage } = moments[current];
    const chip = chips[steps.indexOf(step)];
    chip.setAttribute("aria-current", "step");
    sentence.textContent = stage.sentence;
    place.textContent = step.index ? `Reference ${step.index}, stage ${step.stages.indexOf(stage) + 1} of ${step.stages.length}` : "A tick";
    diagram.replaceChildren(...diagramOf(moments[current], parts, rows));
    centreInItsScroller(chip);
    centreInItsScroller(diagram.querySelector("tr.found"));
  };
  /** @type {(index: number) => void} */
  const show = (index) => {
    follow(index);
    // On a phone the parts lie one under another, below the controls, which stay in view.
    if (matchMedia("(max-width: 760px)").matches) diagram.querySelector(".active")?.scrollIntoView({ block: "nearest" });
    onChoice(current);
  };
  const stepNumber = () => steps.indexOf(moments[current].step);
  const nextStep = () => showStep(steps[stepNumber() + 1]);
  const nextFault = () => showStep(steps.slice(stepNumber() + 1).find((step) => step.outcome === "FAULT"));

  const node = section("Step through",
    html("div", { class: "scroll chips" }, ...chips),
    html("div", { class: "step-bar" },
      html("div", { class: "controls" },
        button("Back", () => show(current - 1)), button("Next", () => show(current + 1), { class: "primary" }),
        button("Next reference", nextStep), ...(steps.some((step) => step.outcome === "FAULT") ? [button("Next fault", nextFault)] : []), place),
      sentence),
    diagram,
    html("p", { class: "legend" }, "← → move by a stage, and Page Up and Page Down by a reference. ? marks what is searched, and a struck value has just changed. In the frames, @ is the time of last use, and < the hand." +
      (cutShort ? ` There is room for ${steps.length} steps; waves-from chooses the first.` : "")));
  obeyKeys(node, { ArrowRight: () => show(current + 1), ArrowLeft: () => show(current - 1), PageDown: nextStep, PageUp: () => showStep(steps[Math.max(0, stepNumber() - 1)]) });
  follow(0);
  return { section: node, moments, show, follow, current: () => current, sayOfPlace: (words) => place.replaceChildren(words) };
}
