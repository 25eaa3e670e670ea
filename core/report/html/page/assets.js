// What is embedded in the page: its data, and the pictures and numbers of ../assets.h.
import { html } from "page/dom.js";

/** @param {string} id */
const textOf = (id) => document.getElementById(id)?.textContent ?? "";

/** @type {Page} */
export const page = JSON.parse(textOf("data"));

/** In a page that is served, those of the latest answer. They are packed to be quick.
 * @type {{ bytes: Uint8Array, picture?: HTMLCanvasElement }[] | undefined} */
let served;

/** Returns the first part of a bundle, and takes the rest as the assets; an empty one is as it was.
 * @param {ArrayBuffer} bundle */
export function unbundle(bundle) {
  const parts = [];
  for (let at = 0; at < bundle.byteLength; at += 4 + parts[parts.length - 1].length) {
    parts.push(new Uint8Array(bundle, at + 4, new DataView(bundle).getUint32(at, true)));
  }
  served = parts.slice(1).map((bytes, id) => (bytes.length === 0 && served ? served[id] : { bytes }));
  return new TextDecoder().decode(parts[0]);
}

/** @type {ImageData | undefined} */
let scratch;

/** To fill whole, and hand to canvasOf(). @param {number} width @param {number} height */
export function scratchPixels(width, height) {
  if (scratch?.width !== width || scratch.height !== height) scratch = new ImageData(width, height);
  return scratch;
}

/** @param {ImageData} pixels */
export function canvasOf(pixels) {
  const canvas = html("canvas", { width: pixels.width, height: pixels.height });
  canvas.getContext("2d")?.putImageData(pixels, 0, 0);
  return canvas;
}

/** @param {Uint8Array} bytes a width, a height, and planes of red, green and blue */
function servedPicture(bytes) {
  const size = new DataView(bytes.buffer, bytes.byteOffset);
  const pixels = scratchPixels(size.getUint32(0, true), size.getUint32(4, true));
  const { data } = pixels;
  const area = pixels.width * pixels.height;
  // Every browser's processor puts a word's low byte first.
  const words = new Uint32Array(data.buffer);
  for (let i = 0; i < area; ++i)
    words[i] = bytes[8 + i] | (bytes[8 + area + i] << 8) | (bytes[8 + 2 * area + i] << 16) | (255 << 24);
  return canvasOf(pixels);
}

/** @param {AssetId} id */
export const pictureUrl = (id) =>
  served ? servedPicture(served[id].bytes).toDataURL() : `data:image/png;base64,${textOf(`asset-${id}`)}`;

/** @param {AssetId} id @returns {Promise<HTMLImageElement | HTMLCanvasElement>} */
export function loadPicture(id) {
  if (served) return Promise.resolve((served[id].picture ??= servedPicture(served[id].bytes)));
  return new Promise((resolve, reject) => {
    const image = new Image();
    image.onload = () => resolve(image);
    image.onerror = () => reject(new Error("a picture is damaged"));
    image.src = pictureUrl(id);
  });
}

/** @typedef {Grid & { values: Float32Array }} Field */

/** @param {AssetId} id */
async function inflated(id) {
  const text = atob(textOf(`asset-${id}`));
  const packed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; ++i) packed[i] = text.charCodeAt(i);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** Values are never read back from a canvas, to which some browsers add noise.
 * @param {Grid} grid @returns {Promise<Field>} */
export const loadGrid = async (grid) =>
  decodeGrid(grid, served?.[grid.asset].bytes ?? (await inflated(grid.asset)));

/** @param {Grid} grid @param {Uint8Array} bytes @returns {Field} */
function decodeGrid(grid, bytes) {
  const { unit } = grid;
  const values = new Float32Array(grid.width * grid.height);
  let count = 0;
  let number = 0;
  let code = 0;
  let shift = 0;
  for (let i = 0; i < bytes.length; ++i) {
    code |= (bytes[i] & 0x7f) << shift;
    shift += 7;
    if (bytes[i] >= 0x80) continue;
    number += (code >>> 1) ^ -(code & 1);
    values[count++] = number * unit;
    code = 0;
    shift = 0;
  }
  if (count !== values.length) throw new Error("a map is damaged");
  return { ...grid, values };
}

/** At each pixel of a row of the window, between the samples around it.
 * @param {Field} field @param {number} y @param {Float64Array} row room for the result, if that must be worked out */
export function rowAt({ values, width, step }, y, row = new Float64Array(width * step)) {
  const first = Math.floor(y / step) * width;
  if (step === 1) {
    row.set(values.subarray(first, first + width));
    return row;
  }
  const down = (y % step) / step;
  const column = (/** @type {number} */ i) =>
    values[first + i] + (values[first + width + i] - values[first + i]) * down;
  for (let i = 1, x = 0, left = column(0); i < width; ++i) {
    const right = column(i);
    for (let part = 0; part < step; ++part) row[x++] = left + ((right - left) * part) / step;
    left = right;
  }
  return row;
}

/** @param {Field} field @param {number} x @param {number} y */
export const valueAt = (field, x, y) => rowAt(field, y)[x];
