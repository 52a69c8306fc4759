// A plot with two axes.

class Plot {
  constructor(root, width, height) {
    this.root = root;
    this.frame = {left: 74, right: width - 14, top: 10, bottom: height - 42};
    root.setAttribute("viewBox", `0 0 ${width} ${height}`);
  }

  // `scene` has labels, lines and box, and may have marks, tags, stops, and special with chosen and
  // choose.
  show(scene) {
    this.scene = scene;
    this.draw(scene.box);
  }

  pixel([x, y]) {
    const {left, right, top, bottom} = this.frame;
    const [[x0, x1], [y0, y1]] = this.box;
    return [left + (right - left) * (x - x0) / (x1 - x0),
            bottom - (bottom - top) * (y - y0) / (y1 - y0)];
  }

  // Steps that cannot be seen are dropped: dashing them at a deep zoom would take for ever.
  pixels(points) {
    const crosses = (a, b) => b && this.box.every(([low, high], k) =>
      Math.max(a[k], b[k]) >= low && Math.min(a[k], b[k]) <= high);
    return points.map((point, k) =>
      crosses(point, points[k - 1]) || crosses(point, points[k + 1]) ? this.pixel(point) : null);
  }

  axes() {
    const {left, right, top, bottom} = this.frame;
    const grid = {colour: "#edf0f2", width: 1};
    const narrow = this.box[0][1] - this.box[0][0] < 1e-3 * Math.abs(this.box[0][1]);
    const count = narrow ? (right - left) / 130 : Math.max(3.5, (right - left) / 75);
    const columns = ticks(this.box[0], count).flatMap((tick) => {
      const [x] = this.pixel([tick.value, 0]);
      return [stroke([[x, top], [x, bottom]], grid), label([x, bottom + 13], tick.text)];
    });
    const rowTicks = ticks(this.box[1], Math.max(4, (bottom - top) / 55));
    const rows = rowTicks.flatMap((tick) => {
      const [, y] = this.pixel([0, tick.value]);
      return [stroke([[left, y], [right, y]], grid),
              label([left - 5, y], tick.text, {"text-anchor": "end"})];
    });
    const labelAt = Math.max(8, left - 20 - 8 * Math.max(...rowTicks.map((t) => t.text.length)));
    return [...columns, ...rows,
            svg("rect", {x: left, y: top, width: right - left, height: bottom - top, fill: "none",
                         stroke: INK}),
            label([(left + right) / 2, bottom + 32], this.scene.labels[0]),
            label([-(top + bottom) / 2, labelAt], this.scene.labels[1], {transform: "rotate(-90)"})];
  }

  // An unbounded motion is infinitely high, and is shown under the top edge.
  seen(points) {
    const inside = (value, k) => {
      const [low, high] = this.box[k];
      const slack = 1e-7 * Math.abs(value);  // The points are in single precision.
      return value === Infinity || (low - slack <= value && value <= high + slack);
    };
    return points.filter((point) => point.every(inside)).map((point) =>
      point[1] === Infinity ? [this.pixel(point)[0], this.frame.top + 7] : this.pixel(point));
  }

  // Each number goes beside the first of its points that has room, unless one like it is near.
  numbers(tags, marked) {
    const {left, right, top, bottom} = this.frame;
    const placed = [];
    for (const tag of tags) {
      const half = 3.8 * tag.text.length;
      const anchors = this.seen(tag.points);
      const twins = placed.filter(({text, colour}) => text === tag.text && colour === tag.colour);
      if (twins.some(({at}) => anchors.some(([x, y]) => Math.hypot(x - at[0], y - at[1]) < 55))) continue;
      const clear = ([x, y], [u, v], reach) => Math.abs(x - u) > half + reach || Math.abs(y - v) > 6 + reach;
      const free = anchors
        .flatMap(([x, y]) => [[x, y - 11], [x, y + 12], [x + half + 6, y], [x - half - 6, y]])
        .filter(([x, y]) => left + half < x && x < right - half && top + 6 < y && y < bottom - 6)
        .filter((place) => placed.every((other) => clear(place, other.at, other.half + 2)));
      const at = free.find((place) => marked.every((pixel) => clear(place, pixel, 3))) ??
        (twins.length ? null : free[0]);
      if (at) placed.push({...tag, at, half});
    }
    return placed.map(({at, text, colour}) => label(at, text, {class: "tag", fill: colour}));
  }

  draw(box) {
    this.box = box;
    const {lines, marks = [], tags = [], special = [], stops = [], chosen, choose} = this.scene;
    const {left, right, top, bottom} = this.frame;
    const [width, height] = [right - left, bottom - top];
    const placed = (ofMotions) => marks
      .filter(({kind}) => DATA.motions.includes(kind) === ofMotions)
      .flatMap(({kind, points, colour}) => this.seen(points).map((pixel) => ({kind, pixel, colour})));
    const picks = special.flatMap((point) => this.seen([[point.at[0], point.at[2]]])
      .map((pixel) => ({kind: point.kind, pixel, point})));
    const clipped = (some) => svg(
      "svg", {x: left, y: top, width, height, viewBox: `${left} ${top} ${width} ${height}`},
      ...some.map((line) => stroke(this.pixels(line.points), line)));
    const levels = stops.map((level) => ({...STOP, points: box[0].map((x) => [x, level])}));
    this.root.replaceChildren(
      ...this.axes(), clipped([...levels, ...lines.filter(({dash}) => dash === "dashed")]),
      ...symbols(placed(true)), clipped(lines.filter(({dash}) => dash !== "dashed")),
      ...symbols([...placed(false), ...picks], chosen, choose),
      ...this.numbers(tags, marks.flatMap(({points}) => this.seen(points))));
  }

  // The box between two pixels, or null if it is too small to be meant or to be resolved.
  boxBetween(from, to) {
    const [low, high] = [0, 1].map((end) => this.pixel(this.box.map((range) => range[end])));
    const box = this.box.map(([a, b], k) => [from[k], to[k]]
      .map((pixel) => a + (b - a) * (pixel - low[k]) / (high[k] - low[k])).sort((u, v) => u - v));
    const usable = box.every(([a, b], k) =>
      Math.abs(from[k] - to[k]) > 5 && b - a > 1e-6 * Math.abs(b));
    return usable ? box : null;
  }

  allowZoom() {
    const band = svg("polygon", {fill: "#0b5fa522", stroke: "#0b5fa5"});
    onDrag(this.root, ([x0, y0], [x1, y1]) => {
      band.setAttribute("points", [x0, y0, x1, y0, x1, y1, x0, y1].join(" "));
      this.root.append(band);
    }, (from, to) => {
      band.remove();
      const box = this.boxBetween(from, to);
      if (box) this.draw(box);
    });
    this.root.addEventListener("dblclick", () => this.draw(this.scene.box));
  }
}
