// Ties a study's sliders to its response, its tongue and the orbits of its special points.

const MOST_IN_TONGUE = 32;
const FLIGHT = {colour: "#0b5fa5"};
const JUMP = {...FLIGHT, dash: "dashed", width: 0.9};

// A section or a family in one of the outputs.
function decoded(item, width, output) {
  const own = item.outputs[output];
  const special = item.special.map((point) => {
    const [x, along, ...heights] = unpack(point.at, 1).flat();
    return {...point, at: [x, along, heights[output]]};
  });
  return {...item, ...own, lines: unpacked(own.lines, width), marks: unpacked(own.marks, width),
          special};
}

// A section's lines or marks at their place in the tongue. An infinite value has no place.
function lifted(section, items, style = {}) {
  if (section.value === null) return [];
  return items.map((item) => ({
    ...item, ...style,
    points: item.points.filter(([, y]) => y !== Infinity).map(([x, y]) => [x, section.value, y])}));
}

// In the order of drawing, and without the backbone, which does not lie in the section.
function branches(section) {
  return ["dashed", "solid"].flatMap((each) => section.lines.filter(({dash}) => dash === each));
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
    this.orbits = [...root.querySelectorAll(".orbit div svg")].map((each) => new Plot(each, 270, 210));
    if (study.shape) this.shape = new Plot(this.part(".shape svg"), 540, 210);
    else this.part(".shape")?.remove();
    this.menu = this.addMenu(study.labels.outputs);
    this.choices = study.labels.fixed.map((name, k) => {
      const values = [...new Set(study.families.map((family) => family.fixed[k]))];
      return {values, ...this.addSlider(name, values.length, () => this.showFamily())};
    });
    const longest = Math.max(...study.families.map((family) => family.sections.length));
    this.slider = this.addSlider(study.labels.along, longest, () => this.showSection());
    this.showFamily();
  }

  addMenu(names) {
    const menu = html("select", {}, ...names.map((name) => html("option", {}, name)));
    const row = html("label", {}, html("span", {}, "Show"), menu);
    row.hidden = names.length < 2;
    menu.addEventListener("change", () => this.showFamily());
    this.part(".sliders").append(row);
    return menu;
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
    this.family = decoded(family, 3, this.menu.selectedIndex);
    this.sections = family.sections.map((section) => decoded(section, 2, this.menu.selectedIndex));
    const every = Math.ceil(this.sections.length / MOST_IN_TONGUE);
    this.backdrop = this.sections.filter((_, k, all) => k % every === 0 || k === all.length - 1)
      .flatMap((section) => lifted(section, branches(section), {width: 0.8, opacity: 0.5}));
    const all = [...this.sections.flatMap((each) => lifted(each, [...branches(each), ...motions(each)])),
                 ...this.family.lines];
    const ranges = this.sections.filter(({lines}) => lines.length).map(({range}) => range);
    const heights = [...ranges.flat(), ...extent(all, 2)];
    this.box = [this.study.xRange, extent(all, 1), [Math.min(...heights), Math.max(...heights)]];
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
    this.whole = [this.study.xRange, section.range];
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
    const {x, along} = study.labels;
    const y = study.labels.outputs[this.menu.selectedIndex];
    const shared = {chosen, choose: (point) => this.choose(point)};
    this.response.scene = {...shared, labels: [x, y], box: this.whole, lines: section.lines,
                           marks: section.marks, tags: unpacked(section.tags, 2),
                           special: section.special, stops: section.stops};
    this.response.draw(box);
    const inside = ({at}) => this.box[1][0] <= at[1] && at[1] <= this.box[1][1] &&
      Number.isFinite(at[2]);
    this.tongue.show({
      ...shared, labels: [x, along, y], box: this.box, stops: family.stops,
      lines: [...this.backdrop, ...family.lines,
              ...lifted(section, branches(section), {width: 2.6})],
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
      ...(this.section.chatters ? [note("A curve of this section ran into chatter.")] : []),
      ...(this.section.unsearched ? [note("The search for motions has no results in this section.")] : []),
      ...buttons(this.section, "this section"),
      ...(this.family.specialCount ? buttons(this.family, "the loci") : []),
      ...(this.family.lociLeftOut ? [note(`${this.family.lociLeftOut} loci are left out.`)] : []));
    if (hadFocus) list.querySelector("[aria-pressed=true]")?.focus();
  }

  showOrbit(point) {
    this.part(".orbit").hidden = !point;
    if (!point) return;
    const names = ["forcing periods", ...this.study.labels.states];
    const ends = unpack(point.jumps, names.length);
    const jumps = ends.flatMap((row, k) => (k % 2 ? [{...JUMP, rows: [ends[k - 1], row]}] : []));
    const parts = [...jumps, ...point.orbit.map((each) => ({...FLIGHT, rows: unpack(each, names.length)}))];
    this.part(".orbit p").textContent =
      `The orbit of the ${point.label} at ${point.where} (error ${point.error})` +
      `${jumps.length ? ", with its jumps dashed" : ""}${point.turning}`;
    [[1, 2], [0, 1]].forEach((axes, k) => {
      const lines = parts.map(({rows, ...style}) => (
        {...style, points: rows.map((row) => axes.map((axis) => row[axis]))}));
      const box = [extent(lines, 0, axes[0] ? 0.06 : 0), extent(lines, 1, 0.06)];
      // The stops bound the first state, which is across in one plot and upright in the other.
      const walls = this.section.special.includes(point) ? this.section.walls : this.fixedWalls();
      lines.unshift(...walls.map((stop) => ({
        ...STOP, points: k ? box[0].map((t) => [t, stop]) : box[1].map((v) => [stop, v])})));
      this.orbits[k].show({labels: axes.map((axis) => names[axis]), box, lines});
    });
    if (this.shape) this.showShape(point);
  }

  // The envelope's two lines come first, and then the largest excursion.
  showShape(point) {
    const {label, styles, points} = this.study.shape;
    const positions = unpack(this.study.shape.positions, 1).flat();
    const lines = unpack(point.shape, positions.length).map((row, k) => (
      {...styles[k], points: row.map((value, i) => [positions[i], value])}));
    const tags = Object.entries(points).map(([text, row]) => (
      {text, colour: INK, points: [lines[2].points[row]]}));
    this.shape.show({labels: [label, "displacement"], lines, tags,
                     marks: tags.map((tag) => ({kind: "sensor", points: tag.points})),
                     box: [extent(lines, 0, 0.02), extent(lines, 1, 0.12)]});
  }

  // Those that hold for a point of a locus too.
  fixedWalls() {
    const levels = this.family.outputs.flatMap(({stops}) => stops);
    return this.section.walls.filter((wall) => levels.includes(Math.abs(wall)));
  }

  showLegend() {
    const {section, family} = this;
    const stops = section.stops.filter((level) => level < section.range[1]).map(() => STOP);
    const lines = [...section.lines, ...family.lines, ...stops];
    const entries = new Map([
      // A label that stable and unstable parts share is shown solid.
      ...[...lines, ...lines.filter((line) => line.dash === "solid")].map((line) =>
        [line.label, stroke([[1, 7], [24, 7]], line)]),
      ...[...section.marks, ...family.marks, ...family.special].map((marks) =>
        [marks.label, symbol(marks.kind, [14, 7])])]);
    this.part(".legend").replaceChildren(
      ...[...entries].map(([text, shape]) => html("span", {}, icon(shape), text)));
  }
}

document.querySelectorAll(".explorer").forEach((root, k) => new Explorer(root, DATA.studies[k]));
