/**
 * A count of things, in English.
 * @type {(count: number, thing: string) => string}
 */
export const some = (count, thing) => `${count.toLocaleString("en")} ${thing}${count === 1 ? "" : "s"}`;

/**
 * A number, in Japanese.
 * @param {number} number
 */
export const n = (number) => number.toLocaleString("ja");
