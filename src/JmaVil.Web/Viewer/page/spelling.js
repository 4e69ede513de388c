/**
 * A name with all that people spell differently taken out, so that Ōita, Oita and Ooita are equal, and so are おおいた and ｵｵｲﾀ.
 * @param {string} name
 */
export const fold = (name) => name.normalize("NFKD").replace(/[\u0300-\u036f\s'’-]/g, "").normalize("NFC").toLowerCase()
  .replace(/[ぁ-ゖ]/g, (kana) => String.fromCharCode(kana.charCodeAt(0) + 0x60))
  .replace(/[ヶヵ]/g, "ケ").replace(/o[ou]+/g, "o").replace(/uu/g, "u").replace(/m(?=[bmp])/g, "n");
