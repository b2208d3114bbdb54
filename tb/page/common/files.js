// Bytes on their way into a page and out of it.
/* exported unpack, saveFile, saveSvg */

// The reverse of packed_text.h.
/** @type {(packed: string) => ReadableStream<Uint8Array<ArrayBuffer>>} */
function unpack(packed) {
  const DIGITS_AT_ONCE = 16384; // few enough that what they unpack to is quickly dealt with
  let start = 0;
  return new ReadableStream({
    pull(controller) {
      if (start >= packed.length) return controller.close();
      const letters = atob(packed.slice(start, (start += DIGITS_AT_ONCE)));
      const bytes = new Uint8Array(letters.length);
      for (let index = 0; index < bytes.length; index++) bytes[index] = letters.charCodeAt(index);
      controller.enqueue(bytes);
    },
  }).pipeThrough(new DecompressionStream("gzip"));
}

/** @type {(name: string, content: BlobPart) => void} */
function saveFile(name, content) {
  // With a type of text, some browsers would add .txt to the name.
  const link = html("a", { href: URL.createObjectURL(new Blob([content], { type: "application/octet-stream" })), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

/** @type {(name: string, root: SVGElement) => void} */
const saveSvg = (name, root) => saveFile(name, new XMLSerializer().serializeToString(root));
