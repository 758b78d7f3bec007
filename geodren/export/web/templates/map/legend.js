// The legend lists what is drawn, so it changes with the zoom as well as the map.
function swatch(parent, entry, kind) {
  const { style } = add(parent, "i", "", kind);
  style.setProperty("--colour", entry.colour);
  style.setProperty("--size", Math.max((entry.size_mm ?? 0) * PIXELS_PER_MM, 1) + "px");
}

function showLegend(styles) {
  const legend = document.createDocumentFragment();
  const plain = document.createElement("section");
  for (const style of styles) {
    const block = style.title ? add(legend, "section") : plain;
    const areas = "area_ha" in style.entries[0];
    if (style.title) add(block, "h2", style.title);
    const shape = plan.layers[style.layer]?.shape;
    const kind =
      { Point: "dot", MultiLineString: "line" }[shape] ??
      (style.picks || style.image || style.filled ? "patch" : "ring");
    const list = block.querySelector("ul") ?? add(block, "ul");
    // A scale of classes reads best in one column; a few kinds of line or marker fit side by side.
    if (style.title && kind !== "patch") list.classList.add("wrapped");
    for (const entry of style.entries) {
      const item = add(list, "li", "", entry.area_ha === 0 ? "unused" : "");
      swatch(item, entry, style.arrows ? "line arrow" : kind);
      add(item, "span", entry.label);
      if (areas)
        add(
          item,
          "small",
          figure(entry.area_ha, entry.area_ha && entry.area_ha < 10 ? 1 : 0) + " ha",
        );
    }
  }
  if (plain.firstChild) legend.append(plain);
  byId("legend").replaceChildren(legend);
}
