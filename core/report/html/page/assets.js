// What is embedded in the page: its data, and the pictures and numbers of ../assets.h.

/** @param {string} id */
const textOf = (id) => document.getElementById(id)?.textContent ?? "";

/** @type {Page} */
export const page = JSON.parse(textOf("data"));

/** @param {AssetId} id */
export const pictureUrl = (id) => `data:image/png;base64,${textOf(`asset-${id}`)}`;

/** @param {AssetId} id @returns {Promise<HTMLImageElement>} */
export function loadPicture(id) {
  return new Promise((resolve, reject) => {
    const image = new Image();
    image.onload = () => resolve(image);
    image.onerror = () => reject(new Error("a picture is damaged"));
    image.src = pictureUrl(id);
  });
}

/** @typedef {Grid & { values: Float32Array }} Field */

/** Values are never read back from a canvas, to which some browsers add noise.
 * @param {Grid} grid @returns {Promise<Field>} */
export async function loadGrid(grid) {
  const text = atob(textOf(`asset-${grid.asset}`));
  const packed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; ++i) packed[i] = text.charCodeAt(i);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());

  const values = new Float32Array(grid.width * grid.height);
  let count = 0;
  let number = 0;
  let code = 0;
  let weight = 1;
  for (const byte of bytes) {
    code += (byte & 0x7f) * weight;
    weight *= 0x80;
    if (byte >= 0x80) continue;
    number += code % 2 === 0 ? code / 2 : -(code + 1) / 2;
    values[count++] = number * grid.unit;
    code = 0;
    weight = 1;
  }
  if (count !== values.length) throw new Error("a map is damaged");
  return { ...grid, values };
}

/** At a pixel of the window, between the samples around it.
 * @param {Field} field @param {number} x @param {number} y */
export function valueAt({ values, width, step }, x, y) {
  if (step === 1) return values[y * width + x];
  const first = Math.floor(y / step) * width + Math.floor(x / step);
  const across = (x % step) / step;
  const above = values[first] + (values[first + 1] - values[first]) * across;
  const below = values[first + width] + (values[first + width + 1] - values[first + width]) * across;
  return above + ((below - above) * (y % step)) / step;
}
