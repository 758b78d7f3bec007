// The plan's data, unpacked when first needed. web/packing.py describes the layout.
const plan = JSON.parse(document.getElementById("plan").textContent);

/** Remember what a function of one object returns. */
function once(work) {
  const done = new Map();
  return (key) => {
    if (!done.has(key)) done.set(key, work(key));
    return done.get(key);
  };
}

function inflate(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return new Response(new Response(bytes).body.pipeThrough(new DecompressionStream("deflate")));
}

/** Give a function from a row to its number or text, or to null where it has none. */
const unpack = once(async ({ count, codes, words, decimals = 0 }) => {
  const bytes = new Uint8Array(await inflate(codes).arrayBuffer());
  const texts = words && (await inflate(words).json());
  const [highest, unit] = [bytes.length - count, 10 ** decimals];
  return (row) => {
    let code = 0;
    for (let at = highest + row; at >= 0; at -= count) code = code * 256 + bytes[at];
    if (code === 0) return null;
    const number = code % 2 ? (code - 1) / 2 : -code / 2;
    return texts ? texts[number] : number / unit;
  };
});

async function unpackAll(columns) {
  const pairs = Object.entries(columns).map(async ([name, each]) => [name, await unpack(each)]);
  return Object.fromEntries(await Promise.all(pairs));
}

/** Return the running totals of a column, from 0. */
function totals(column, count) {
  const sums = new Int32Array(count + 1);
  for (let i = 0; i < count; i++) sums[i + 1] = sums[i] + column(i);
  return sums;
}

function fieldOf(layer, name) {
  return plan.layers[layer]?.fields.find((field) => field.name === name);
}
