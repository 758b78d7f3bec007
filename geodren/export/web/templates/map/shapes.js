// A layer's shapes in flat arrays. Coordinates are steps east and south of the plane's origin.
class Shapes {
  constructor(layer, { paths, points, east, south }) {
    this.kind = layer.shape;
    this.count = layer.paths.paths.count;
    this.firstPath = totals(paths, this.count);
    this.firstPoint = totals(points, layer.paths.points.count);
    this.x = totals(east, layer.paths.east.count).subarray(1);
    this.y = totals(south, layer.paths.south.count).subarray(1);

    // A feature with no shape keeps a box that is inside out, and so meets nothing.
    const boxes = (this.boxes = new Float32Array(4 * this.count));
    const sizes = new Float32Array(this.count);
    for (let row = 0; row < this.count; row++) {
      let left = Infinity,
        top = Infinity,
        right = -Infinity,
        bottom = -Infinity;
      const end = this.firstPoint[this.firstPath[row + 1]];
      for (let i = this.firstPoint[this.firstPath[row]]; i < end; i++) {
        left = Math.min(left, this.x[i]);
        right = Math.max(right, this.x[i]);
        top = Math.min(top, this.y[i]);
        bottom = Math.max(bottom, this.y[i]);
      }
      boxes.set([left, top, right, bottom], 4 * row);
      sizes[row] = Math.min(right - left, bottom - top);
    }
    this.usualSize = this.kind === "MultiPolygon" ? sizes.sort()[this.count >> 1] : 0;
  }

  box(row) {
    return this.boxes.subarray(4 * row, 4 * row + 4);
  }

  /** Return the rows whose box meets this one. */
  within(left, top, right, bottom) {
    const boxes = this.boxes,
      rows = [];
    for (let row = 0, at = 0; row < this.count; row++, at += 4) {
      if (
        boxes[at] <= right &&
        boxes[at + 2] >= left &&
        boxes[at + 1] <= bottom &&
        boxes[at + 3] >= top
      ) {
        rows.push(row);
      }
    }
    return rows;
  }

  /** Call `visit(first point, one past the last)` for each of a row's paths. */
  eachPath(row, visit) {
    for (let path = this.firstPath[row]; path < this.firstPath[row + 1]; path++) {
      visit(this.firstPoint[path], this.firstPoint[path + 1]);
    }
  }

  /** Return where a row's rings cross a level line, from west to east. */
  crossings(row, level) {
    const { x, y } = this,
      found = [];
    this.eachPath(row, (first, end) => {
      for (let i = first + 1; i < end; i++) {
        if (y[i - 1] > level === y[i] > level) continue;
        found.push(x[i] + ((level - y[i]) / (y[i - 1] - y[i])) * (x[i - 1] - x[i]));
      }
    });
    return found.sort((a, b) => a - b);
  }

  /** Return the middle of a polygon's widest stretch at half its height, and that width. */
  middle(row) {
    const [left, top, , bottom] = this.box(row);
    const best = { x: left, y: (top + bottom) / 2, width: 0 };
    const cuts = this.crossings(row, best.y);
    for (let i = 0; i < cuts.length; i += 2) {
      const width = cuts[i + 1] - cuts[i];
      if (width > best.width) Object.assign(best, { x: cuts[i] + width / 2, width });
    }
    return best;
  }

  distance(row, point) {
    if (this.kind === "MultiPolygon") {
      return this.crossings(row, point.y).filter((x) => x < point.x).length % 2 ? 0 : Infinity;
    }
    const at = (i) => L.point(this.x[i], this.y[i]);
    let least = Infinity;
    this.eachPath(row, (first, end) => {
      for (let i = first; i < end; i++) {
        const away = L.LineUtil.pointToSegmentDistance(point, at(Math.max(i - 1, first)), at(i));
        least = Math.min(least, away);
      }
    });
    return least;
  }

  /** Return the row nearest to a point and within reach of it, or -1. */
  nearest(point, reach) {
    let best = -1,
      least = reach;
    for (const row of this.within(
      point.x - reach,
      point.y - reach,
      point.x + reach,
      point.y + reach,
    )) {
      const away = this.distance(row, point);
      if (away <= least) [best, least] = [row, away];
    }
    return best;
  }
}

const shapesOf = once(async (name) => {
  const layer = plan.layers[name];
  return new Shapes(layer, await unpackAll(layer.paths));
});

const MERCATOR = L.Projection.SphericalMercator;

function toPlane(latLng) {
  const {
      origin: [east, north],
      step,
    } = plan.plane,
    metres = MERCATOR.project(latLng);
  return L.point((metres.x - east) / step, (north - metres.y) / step);
}

function toLatLng(x, y) {
  const {
    origin: [east, north],
    step,
  } = plan.plane;
  return MERCATOR.unproject(L.point(east + x * step, north - y * step));
}
