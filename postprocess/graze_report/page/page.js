// Ties a study's sliders to its response, its tongue and the orbits of its special points.

const MOST_IN_TONGUE = 32;

function decoded(item, width) {
  const special = item.special.map((point) => ({...point, at: unpack(point.at, 3)[0]}));
  return {...item, lines: unpacked(item.lines, width), marks: unpacked(item.marks, width), special};
}

// A section's lines or marks at their place in the tongue. An infinite value has no place.
function lifted(section, items, style = {}) {
  if (section.value === null) return [];
  return items.map((item) => ({
    ...item, ...style,
    points: item.points.filter(([, y]) => y !== Infinity).map(([x, y]) => [x, section.value, y])}));
}

function motions(section) {
  return section.marks.filter(({kind}) => DATA.motions.includes(kind));
}

function icon(shape) {
  return svg("svg", {viewBox: "0 0 28 14"}, shape);
}

class Explorer {
  constructor(root, study) {
    this.study = study;
    this.part = (selector) => root.querySelector(selector);
    this.response = new Plot(this.part(".response svg"), 540, 390);
    this.response.allowZoom();
    this.tongue = new Tongue(this.part(".tongue svg"), 540, 390);
    this.orbits = [...root.querySelectorAll(".orbit svg")].map((each) => new Plot(each, 270, 210));
    this.choices = study.labels.fixed.map((name, k) => {
      const values = [...new Set(study.families.map((family) => family.fixed[k]))];
      return {values, ...this.addSlider(name, values.length, () => this.showFamily())};
    });
    const longest = Math.max(...study.families.map((family) => family.sections.length));
    this.slider = this.addSlider(study.labels.along, longest, () => this.showSection());
    this.showFamily();
  }

  addSlider(name, count, changed) {
    const input = html("input", {type: "range", min: 0, max: count - 1, value: count >> 1});
    const output = html("output");
    const row = html("label", {}, html("span", {}, name), input, output);
    row.hidden = count < 2;
    input.addEventListener("input", changed);
    this.part(".sliders").append(row);
    return {input, output};
  }

  showFamily() {
    const wanted = this.choices.map(({values, input, output}) => {
      output.value = values[input.value];
      return output.value;
    });
    const family = this.study.families.find((each) => each.fixed.every((v, k) => v === wanted[k]));
    this.family = decoded(family, 3);
    this.sections = family.sections.map((section) => decoded(section, 2));
    const every = Math.ceil(this.sections.length / MOST_IN_TONGUE);
    this.backdrop = this.sections.filter((_, k, all) => k % every === 0 || k === all.length - 1)
      .flatMap((section) => lifted(section, section.lines, {width: 0.8, opacity: 0.5}));
    const all = [...this.sections.flatMap((each) => lifted(each, [...each.lines, ...motions(each)])),
                 ...this.family.lines];
    this.box = [this.study.xRange, extent(all, 1), [0, 1.03 * extent(all, 2)[1]]];
    const placed = this.sections.filter((section) => section.value !== null);
    const flat = placed.length < 2 && this.family.lines.length === 0;
    this.part(".tongue").hidden = flat;
    this.part(".views").classList.toggle("flat", flat);
    this.showSection();
  }

  showSection() {
    const section = this.sections[Math.min(this.slider.input.value, this.sections.length - 1)];
    this.section = section;
    this.slider.output.value = `${section.label} (section ${section.index})`;
    const top = extent([...section.lines, ...section.marks], 1)[1];
    this.whole = [this.study.xRange, [0, Math.max(1.07 * top, section.top)]];
    this.part(".explained").textContent = section.explained;
    this.part(".zooms").replaceChildren(...section.zooms.map((box) => {
      const button = html("button", {}, `Enlarge near ${((box[0][0] + box[0][1]) / 2).toPrecision(3)}`);
      button.addEventListener("click", () =>
        this.response.draw(this.response.box === box ? this.whole : box));
      return button;
    }));
    this.showLegend();
    this.choose(section.special[0] ?? this.family.special[0], this.whole);
  }

  choose(chosen, box = this.response.box) {
    const {section, family, study} = this;
    const {x, y, along} = study.labels;
    const shared = {stop: study.stop, chosen, choose: (point) => this.choose(point)};
    this.response.scene = {...shared, labels: [x, y], box: this.whole, lines: section.lines,
                           marks: section.marks, tags: unpacked(section.tags, 2),
                           special: section.special};
    this.response.draw(box);
    const inside = ({at}) => this.box[1][0] <= at[1] && at[1] <= this.box[1][1];
    this.tongue.show({
      ...shared, labels: [x, along, y], box: this.box,
      lines: [...this.backdrop, ...family.lines, ...lifted(section, section.lines, {width: 2.6})],
      marks: [...family.marks, ...lifted(section, section.marks)],
      special: [...family.special, ...section.special].filter(inside)});
    this.showPoints(chosen);
    this.showOrbit(chosen);
  }

  showPoints(chosen) {
    const note = (text, style = "note") => html("p", {class: style}, text);
    const buttons = ({special, specialCount}, place) => [
      note(specialCount ? `Special points on ${place}` : `No special points on ${place}.`),
      ...special.map((point) => {
        const button = html("button", {"aria-pressed": point === chosen},
                            icon(symbol(point.kind, [14, 7])), `${point.label} at ${point.where}`);
        button.addEventListener("click", () => this.choose(point));
        return button;
      }),
      ...(specialCount > special.length ? [note(`and ${specialCount - special.length} more`)] : [])];
    const list = this.part(".points");
    const hadFocus = list.contains(document.activeElement);
    list.replaceChildren(
      ...(this.section.endedEarly ? [note("A curve of this section ended early.", "early")] : []),
      ...(this.section.unsearched ? [note("The search for motions has no results in this section.")] : []),
      ...buttons(this.section, "this section"),
      ...(this.family.specialCount ? buttons(this.family, "the loci") : []),
      ...(this.family.lociLeftOut ? [note(`${this.family.lociLeftOut} loci are left out.`)] : []));
    if (hadFocus) list.querySelector("[aria-pressed=true]")?.focus();
  }

  showOrbit(point) {
    this.part(".orbit").hidden = !point;
    if (!point) return;
    this.part(".orbit p").textContent =
      `The orbit of the ${point.label} at ${point.where} (error ${point.error})${point.turning}`;
    const names = ["forcing periods", ...this.study.labels.states];
    const samples = unpack(point.orbit, names.length);
    [[1, 2], [0, 1]].forEach((axes, k) => {
      const lines = [{points: samples.map((row) => axes.map((axis) => row[axis])), colour: "#0b5fa5"}];
      const box = [extent(lines, 0, axes[0] ? 0.06 : 0), extent(lines, 1, 0.06)];
      // The stops bound the first state, which is across in one plot and upright in the other.
      const stops = this.study.stop === null ? [] : [-this.study.stop, this.study.stop];
      lines.unshift(...stops.map((stop) => ({
        points: k ? box[0].map((t) => [t, stop]) : box[1].map((v) => [stop, v]),
        colour: GREY, width: 0.8})));
      this.orbits[k].show({labels: axes.map((axis) => names[axis]), box, lines});
    });
  }

  showLegend() {
    const {section, family} = this;
    const lines = [...section.lines, ...family.lines];
    const entries = new Map([
      // A label that stable and unstable parts share is shown solid.
      ...[...lines, ...lines.filter((line) => !line.dashed)].map((line) =>
        [line.label, stroke([[1, 7], [24, 7]], line)]),
      ...[...section.marks, ...family.marks, ...family.special].map((marks) =>
        [marks.label, symbol(marks.kind, [14, 7])])]);
    this.part(".legend").replaceChildren(
      ...[...entries].map(([text, shape]) => html("span", {}, icon(shape), text)));
  }
}

document.querySelectorAll(".explorer").forEach((root, k) => new Explorer(root, DATA.studies[k]));
