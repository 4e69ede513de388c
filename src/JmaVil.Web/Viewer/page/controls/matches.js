// What a search finds: coordinates, a mesh code, or a place's name.
import { fold } from "../words/spelling.js";
import { language, positionOf, words } from "../words/words.js";

/** @import { Place } from "../state/towns.js" */
/** @typedef {{name: string, note: string, point: import("../state/state.js").Point, zoom: number, place?: Place}} Match */

const listLength = 8;
const townZoom = 10;

/**
 * Two numbers, in degrees or with minutes and seconds. Around Japan the longitude is the larger, so their order is free.
 * @param {string} text
 * @returns {Match | undefined}
 */
export function byCoordinates(text) {
  const angle = /(\d{1,3}(?:\.\d+)?)(?:\s*[°度](?:\s*(\d+(?:\.\d+)?)\s*['′分](?:\s*(\d+(?:\.\d+)?)\s*(?:["秒]|′′|''))?)?)?/g;
  const degrees = [...text.matchAll(angle)]
    .map(([, whole, minutes = 0, seconds = 0]) => Number(whole) + Number(minutes) / 60 + Number(seconds) / 3600);
  if (degrees.length !== 2 || !/^[\s,、/NE北緯東経]+$/i.test(text.replace(angle, ""))) {
    return undefined;
  }
  const [lat = 0, lon = 0] = degrees.map((number) => Number(number.toFixed(6))).sort((a, b) => a - b);
  const point = { lat, lon };
  return lat <= 60 && lon >= 95 && lon <= 178 ? { name: positionOf(point), note: "", point, zoom: townZoom } : undefined;
}

/**
 * The centre of a mesh of JIS X 0410. Each level divides the one before: by 8, by 10, and then up to three times by 2.
 * @param {string} text
 * @returns {Match | undefined}
 */
export function byMeshCode(text) {
  const code = text.replaceAll("-", "");
  if (!/^[3-7]\d[1-5]\d([0-7]{2}(\d\d[1-4]{0,3})?)?$/.test(code)) {
    return undefined;
  }
  const digit = (/** @type {number} */ index) => Number(code[index]);
  let [north, east, size] = [digit(0) * 10 + digit(1), digit(2) * 10 + digit(3), 1];
  for (let index = 4; index < code.length; index += index < 8 ? 2 : 1) {
    size /= { 4: 8, 6: 10 }[index] ?? 2;
    north += size * (index < 8 ? digit(index) : (digit(index) - 1) >> 1);
    east += size * (index < 8 ? digit(index + 1) : (digit(index) - 1) & 1);
  }
  const point = { lat: Number(((north + size / 2) / 1.5).toFixed(6)), lon: Number((100 + east + size / 2).toFixed(6)) };
  return { name: `${words().mesh} ${code}`, note: positionOf(point), point, zoom: code.length === 4 ? 8 : townZoom };
}

/**
 * Whole names first, then those that start so, then an address that starts with the name, then names that contain the text.
 * The prefecture, and a ward's city, may stand before or after the name.
 * @param {string} text
 * @param {Place[]} places
 * @returns {Match[]}
 */
export function byName(text, places) {
  const typed = text.replace(/[- ](shi|ku|machi|cho|mura|son|ken|city|town|village|ward|prefecture)\b/gi, "")
    .split(/[\s,、・()（）「」]+/).map(fold).filter(Boolean);
  return places.flatMap((place) => scoresOf(place, typed).map((score) => ({ place, ...score })))
    .sort((a, b) => a.rank - b.rank || b.context - a.context)
    .map(({ place }) => place)
    .filter((place, index, all) => index < 2 * listLength && all.indexOf(place) === index)
    .slice(0, listLength)
    .map(matchOf);
}

/** @type {Record<string, RegExp>} How the last letter of a name, which says what kind of place it is, is read. */
const kindReadings = { 市: /シ$/, 区: /ク$/, 町: /(マチ|チョウ)$/, 村: /(ムラ|ソン)$/, 県: /ケン$/, 府: /フ$/, 都: /ト$/ };

/** @type {WeakMap<object, string[]>} */
const knownSpellings = new WeakMap();

/**
 * The full Japanese name first. They are kept, since each key that is typed compares them all.
 * @param {{en: string, ja: string, kana?: string}} named
 */
function spellingsOf(named) {
  const { en, ja, kana = ja } = named;
  const spellings = knownSpellings.get(named)
    ?? [ja, ja.slice(0, -1), en, kana, kana.replace(kindReadings[ja.slice(-1)] ?? "", "")].map(fold);
  knownSpellings.set(named, spellings);
  return spellings;
}

/**
 * How well the text fits a place as it is, and with the names of what the place lies in taken out. `context` counts those.
 * @param {Place} place
 * @param {string[]} typed
 */
function scoresOf({ town, ward }, typed) {
  // The 大阪 of 大阪市北区 may be the prefecture or the city, so each is tried both taken out and left in.
  const readings = [{ rest: typed, context: 0 }];
  for (const around of [town.within, ward && town]) {
    for (const { rest, context } of [...readings]) {
      const shorter = around && without(rest, spellingsOf(around));
      if (shorter) {
        readings.push({ rest: shorter, context: context + 1 });
      }
    }
  }

  // One letter that is left, as the 市 of 長野市, is part of too many names.
  // And every address starts with its prefecture, which is not what was meant.
  return readings
    .map(({ rest, context }) => ({ rank: rankOf(ward ?? town, rest.join("")), context, isLetter: context > 0 && rest.join("").length < 2 }))
    .filter(({ rank, isLetter }) => rank === 0 || (rank > 0 && !isLetter && (town.within || rank !== 2)));
}

/**
 * The typed words without a name, which is one of them or the start of the first. Null if it is not there, or is all that there is.
 * @param {string[]} typed
 * @param {string[]} spellings
 */
function without(typed, spellings) {
  const index = typed.findIndex((word) => spellings.includes(word));
  if (index >= 0) {
    return typed.length > 1 ? typed.toSpliced(index, 1) : null;
  }
  const [first = ""] = typed;
  const start = spellings.find((spelling) => first.startsWith(spelling));
  return start ? typed.with(0, first.slice(start.length)) : null;
}

/**
 * @param {import("../state/towns.js").Named} named
 * @param {string} wanted
 */
function rankOf(named, wanted) {
  const own = spellingsOf(named);
  const [fullName = ""] = own;
  return [
    own.includes(wanted),
    own.some((name) => name.startsWith(wanted)),
    [wanted, wanted.replace(/^.+?郡/, "")].some((address) => address.startsWith(fullName)),
    own.some((name) => name.includes(wanted)),
  ].indexOf(true);
}

/**
 * @param {Place} place
 * @returns {Match}
 */
function matchOf(place) {
  const { town, ward } = place;
  const texts = words();
  const notes = [
    ward && town[language()], town.within?.[language()] ?? texts.prefecture,
    ward && texts.cityPin, town.within && town.isRough && texts.roughly,
  ];
  return {
    name: (ward ?? town)[language()], note: notes.filter(Boolean).join(" · "),
    point: { lat: town.lat, lon: town.lon }, zoom: town.within ? townZoom : 8, place,
  };
}
