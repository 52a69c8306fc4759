// The sections of a family in a parallel projection that the reader can turn. It needs no WebGL.

const HALF_SIDES = [1, 0.85, 0.62];

class Tongue {
  constructor(root, width, height) {
    Object.assign(this, {root, width, height, azimuth: 0.6, elevation: 0.4});
    root.setAttribute("viewBox", `0 0 ${width} ${height}`);
    let last = {};
    onDrag(root, (from, to) => {
      const previous = last.from === from ? last.to : from;
      last = {from, to};
      this.turn((previous[0] - to[0]) / 120, (to[1] - previous[1]) / 120);
    });
    root.addEventListener("keydown", (event) => {
      const step = {ArrowLeft: [0.1, 0], ArrowRight: [-0.1, 0], ArrowUp: [0, -0.1],
                    ArrowDown: [0, 0.1]}[event.key];
      if (!step) return;
      event.preventDefault();
      this.turn(...step);
    });
  }

  // `scene` is like a Plot's, with three coordinates.
  show(scene) {
    this.scene = scene;
    this.draw();
  }

  turn(around, up) {
    this.azimuth += around;
    this.elevation = Math.min(Math.max(this.elevation + up, 0), Math.PI / 2);
    this.draw();
  }

  // From the cube [-1, 1]^3 to the right, the up and the away of the reader.
  rotated(unit) {
    const [x, y, z] = unit.map((value, k) => value * HALF_SIDES[k]);
    const away = y * Math.cos(this.azimuth) - x * Math.sin(this.azimuth);
    return [x * Math.cos(this.azimuth) + y * Math.sin(this.azimuth),
            z * Math.cos(this.elevation) + away * Math.sin(this.elevation), away];
  }

  projected(unit) {
    const [right, up] = this.rotated(unit);
    const scale = 0.33 * this.height / Math.max(0.82, 0.76 * this.reach);
    return [this.width / 2 + scale * right, this.height / 2 - 14 - scale * up];
  }

  unit(value, axis) {
    const [low, high] = this.scene.box[axis];
    return 2 * (value - low) / (high - low) - 1;
  }

  pixel(point) {
    return this.projected(point.map((value, axis) => this.unit(value, axis)));
  }

  // An axis along the edge of the cube through `corner`, with its texts towards `outward`.
  axis(k, corner, outward) {
    const at = (value) => this.projected(corner.map((each, j) => (j === k ? value : each)));
    const [start, end] = [at(-1), at(1)];
    const length = Math.hypot(end[0] - start[0], end[1] - start[1]);
    if (length < 40) return [];
    const moved = ([x, y], by) => [x + 1.45 * by * outward[0], y + by * outward[1]];
    const marks = ticks(this.scene.box[k], Math.max(3, length / 60)).flatMap(({value, text}) => {
      const foot = at(this.unit(value, k));
      return [stroke([foot, moved(foot, 3)], {width: 1}), label(moved(foot, 15), text)];
    });
    const [x, y] = moved(at(0), k === 2 ? 30 : 37);
    return [stroke([start, end], {width: 1}), ...marks,
            label([x, y], this.scene.labels[k], k === 2 ? {transform: `rotate(-90 ${x} ${y})`} : {})];
  }

  frame() {
    const square = [[-1, -1], [1, -1], [1, 1], [-1, 1]];
    const level = (z, colour) => svg("polygon", {
      points: square.map(([x, y]) => this.projected([x, y, z])).join(" "), fill: colour,
      stroke: "#c4cbd1"});
    const least = (corners, k) =>
      corners.reduce((a, b) => (this.rotated(b)[k] < this.rotated(a)[k] ? b : a));
    const floorAxis = (k) => {
      const edge = least([-1, 1].map((side) => (k === 0 ? [0, side, -1] : [side, 0, -1])), 2);
      const [right, , away] = this.rotated([edge[0], edge[1], 0]);
      const size = Math.hypot(right, away);
      return this.axis(k, edge, [right / size, -away / size]);
    };
    const stops = this.scene.stops.filter((stop) => stop < this.scene.box[2][1]);
    return [level(-1, "#fafbfc"), ...stops.map((stop) => level(this.unit(stop, 2), "#e8c87833")),
            ...floorAxis(0), ...floorAxis(1),
            ...this.axis(2, least(square.map(([x, y]) => [x, y, -1]), 0), [-1, 0])];
  }

  draw() {
    const {lines, marks, special, chosen, choose} = this.scene;
    this.reach = Math.max(...[[1, 1], [1, -1], [-1, 1], [-1, -1]].map(([x, y]) =>
      this.rotated([x, y, 1])[1]));
    this.root.replaceChildren(
      ...this.frame(),
      ...lines.map((line) => stroke(line.points.map((point) => this.pixel(point)), line)),
      ...symbols([
        ...marks.flatMap(({kind, points, colour}) =>
          points.map((point) => ({kind, pixel: this.pixel(point), colour}))),
        ...special.map((point) => ({kind: point.kind, pixel: this.pixel(point.at), point}))],
      chosen, choose));
  }
}
