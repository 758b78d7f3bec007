// Draws features on one canvas: an object for each, as Leaflet makes, is too slow for a district.
const PIXELS_PER_MM = 3.8;
const INK = "#1f2730";
const FONT = "11px system-ui, sans-serif";
const ROOM = 7000; // square pixels to a marker, with less than which they shrink
const NAMED = 60; // pixels across the usual parcel, from which parcels are named

class Painter {
  /** `frame` is the canvas's box on the plane, and `scale` its pixels to a step. */
  constructor(canvas, frame, scale) {
    Object.assign(this, { frame, scale, taken: [] });
    this.width = Math.round((frame[2] - frame[0]) * scale);
    this.height = Math.round((frame[3] - frame[1]) * scale);
    const density = Math.min(devicePixelRatio, 2);
    [canvas.width, canvas.height] = [this.width * density, this.height * density];
    this.pen = canvas.getContext("2d");
    this.pen.scale(canvas.width / this.width, canvas.height / this.height);
    Object.assign(this.pen, {
      lineJoin: "round",
      lineCap: "round",
      textAlign: "center",
      textBaseline: "middle",
    });
  }

  pixel(x, y) {
    return [(x - this.frame[0]) * this.scale, (y - this.frame[1]) * this.scale];
  }

  roomFor(rows) {
    return (this.width * this.height) / rows.length;
  }

  trace(shapes, row, radius) {
    const {
      pen,
      scale,
      frame: [left, top],
    } = this;
    shapes.eachPath(row, (first, end) => {
      let lastX = (shapes.x[first] - left) * scale,
        lastY = (shapes.y[first] - top) * scale;
      if (shapes.kind === "Point") return pen.arc(lastX, lastY, radius, 0, 2 * Math.PI);
      pen.moveTo(lastX, lastY);
      for (let i = first + 1; i < end; i++) {
        const x = (shapes.x[i] - left) * scale,
          y = (shapes.y[i] - top) * scale;
        if (i < end - 1 && Math.abs(x - lastX) + Math.abs(y - lastY) < 0.7) continue;
        pen.lineTo((lastX = x), (lastY = y));
      }
    });
  }

  /** Fill, stroke, or both. One path for each feature is faster than one for them all. */
  draw(shapes, rows, { fill, stroke, width = 1, radius = 0, alpha = 1 }) {
    const pen = this.pen;
    Object.assign(pen, {
      fillStyle: fill,
      strokeStyle: stroke,
      lineWidth: width,
      globalAlpha: alpha,
    });
    for (const row of rows) {
      pen.beginPath();
      this.trace(shapes, row, radius);
      if (fill) pen.fill("evenodd");
      if (stroke) pen.stroke();
    }
    pen.globalAlpha = 1;
  }

  /** Draw a layer's rows, each as its legend's entry says, with sizes times `weight`. */
  layer({ style, shapes, rows, picks, cased }, opacity, weight) {
    const groups = style.entries.map(() => []);
    for (const row of rows) groups[picks ? picks(row) : 0].push(row);
    const each = (brush) =>
      style.entries.forEach((entry, i) => {
        this.draw(shapes, groups[i], brush(entry.colour, entry.size_mm * PIXELS_PER_MM * weight));
      });
    if (shapes.kind === "Point") {
      const shrink = Math.max(Math.min(Math.sqrt(this.roomFor(rows) / ROOM) / weight, 1), 0.5);
      each((fill, size) => ({
        fill,
        stroke: INK,
        width: shrink,
        radius: (size / 2 + 0.7) * shrink,
      }));
    } else if (shapes.kind === "MultiLineString") {
      if (cased) each((_, size) => ({ stroke: "#fff", width: size + 2.4, alpha: 0.85 }));
      each((stroke, size) => ({ stroke, width: cased ? size + 0.6 : size }));
    } else {
      if (picks) each((fill) => ({ fill, alpha: opacity }));
      if (!picks && style.layer !== "parcels") return each((stroke, width) => ({ stroke, width }));
      // Outlines fade as the parcels shrink, or they would be all there is to see.
      const across = style.layer === "parcels" ? shapes.usualSize * this.scale : Infinity;
      if (across > 5)
        this.draw(shapes, rows, {
          stroke: INK,
          alpha: Math.min((picks ? 0.25 : 0.12) + across / 200, 0.6),
        });
    }
  }

  highlight(shapes, row, underPipes = false) {
    const width = underPipes ? 8 : 3;
    this.draw(shapes, [row], { stroke: INK, width: width + 2.5, radius: 10 });
    this.draw(shapes, [row], { stroke: "#ffe14d", width, radius: 10 });
  }

  /** Write text with a halo, unless it would come within `gap` of other text. */
  label(
    text,
    x,
    y,
    { colour = INK, turn = 0, bold = false, beside = false, room = Infinity, gap = 2 } = {},
  ) {
    const pen = this.pen;
    pen.font = (bold ? "600 " : "") + FONT;
    const half = pen.measureText(text).width / 2;
    if (beside) [x, y] = [x + half + 8, y - 7];
    const reachX = half * Math.abs(Math.cos(turn)) + 3,
      reachY = half * Math.abs(Math.sin(turn)) + 6;
    const meets = (o) =>
      Math.abs(o.x - x) < o.reachX + reachX + gap && Math.abs(o.y - y) < o.reachY + reachY + gap;
    if (2 * half > room || this.taken.some(meets)) return;
    this.taken.push({ x, y, reachX, reachY });
    pen.save();
    pen.translate(x, y);
    pen.rotate(turn);
    Object.assign(pen, { fillStyle: colour, strokeStyle: "#ffffffe0", lineWidth: 3 });
    pen.strokeText(text, 0, 0);
    pen.fillText(text, 0, 0);
    pen.restore();
  }

  /** Call `visit(x, y, direction)` at even intervals along the part of a line that is in view. */
  along(shapes, row, start, interval, visit) {
    shapes.eachPath(row, (first, end) => {
      let next = start;
      for (let i = first + 1; i < end; i++) {
        const [x, y] = this.pixel(shapes.x[i - 1], shapes.y[i - 1]);
        const [toX, toY] = this.pixel(shapes.x[i], shapes.y[i]);
        const length = Math.hypot(toX - x, toY - y);
        for (; next < length; next += interval) {
          const atX = x + ((toX - x) * next) / length,
            atY = y + ((toY - y) * next) / length;
          if (atX > 0 && atX < this.width && atY > 0 && atY < this.height) {
            visit(atX, atY, Math.atan2(toY - y, toX - x));
          }
        }
        next -= length;
      }
    });
  }

  arrows({ style, shapes, rows }) {
    const pen = this.pen;
    pen.fillStyle = style.entries[0].colour;
    for (const row of rows) {
      this.along(shapes, row, 24, 160, (x, y, turn) => {
        pen.beginPath();
        for (const side of [0, 2.45, -2.45]) {
          pen.lineTo(x + 4.5 * Math.cos(turn + side), y + 4.5 * Math.sin(turn + side));
        }
        pen.fill();
      });
    }
  }

  /** Label a layer with the field that its style names, or with its names if there is room. */
  labels({ style, shapes, rows, labels, names }) {
    if (shapes.kind === "Point") {
      const text = labels ?? names;
      if (!text || this.roomFor(rows) < (labels ? ROOM / 2 : 4 * ROOM)) return;
      for (const row of rows) {
        this.label(text(row) ?? "", ...this.pixel(...shapes.box(row)), {
          bold: !!labels,
          beside: true,
        });
      }
    } else if (shapes.kind === "MultiLineString" && labels) {
      const colour = style.entries[0].colour;
      for (const row of rows) {
        this.along(shapes, row, 90 + ((row * 67) % 120), 420, (x, y, turn) => {
          this.label(labels(row), x, y, { colour, turn: Math.atan(Math.tan(turn)), gap: 14 });
        });
      }
    } else if (names && shapes.usualSize * this.scale >= NAMED) {
      for (const row of rows) {
        const [, top, , bottom] = shapes.box(row);
        if ((bottom - top) * this.scale < NAMED / 2) continue;
        const { x, y, width } = shapes.middle(row);
        this.label(names(row) ?? "", ...this.pixel(x, y), { room: width * this.scale - 24 });
      }
    }
  }
}
