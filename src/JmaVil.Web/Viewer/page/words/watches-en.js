import { some } from "./counts.js";

export const board = {
  hit: "Hit",
  clear: "Clear",
  doubts: { blind: "? No data", stale: "? Stale", pending: "? Pending", held: "? Held", unwatched: "× Not watched", lost: "? Unknown" },
  lost: "The board has lost the server. What it shows may be out of date.",
  stale: "Frames have stopped coming, so nothing is known of the present.",
  noPlaces: "This watch has no places yet.",
  notShared: "No shared watch has this name. Others need the write key.",
  /** @param {string} time */
  since: (time) => `since ${time}`,
  /** @param {string} time */
  lastSeen: (time) => `Last seen at ${time}.`,
  /** @type {(percent: number, stage: string) => string} */
  ofNext: (percent, stage) => `${percent} % of ${stage}`,
  /** @type {(minutes: number, needed: number) => string} */
  below: (minutes, needed) => `Clearing: ${minutes} of ${needed} min`,
  /** @type {(minutes: number, needed: number) => string} */
  heldAt: (minutes, needed) => `Clearing held: ${minutes} of ${needed} min`,
  /** @param {number} count */
  moreOnMap: (count) => `and ${count.toLocaleString("en")} more, counted above and drawn on the map`,
  wall: "Full screen",
  leaveWall: "Leave full screen",
  link: "Link",
  linkHelp: "If the watch is shared, this link opens its board without the write key:",
  edit: "Edit",
  log: "Log (Excel)",
};

export const editor = {
  title: "Watches",
  open: "Watches and duty boards",
  about: "A watch judges each new frame at your sections, and tells you when one changes its stage. Press one for its board.",
  useKey: "Open",
  newWatch: "New watch",
  id: "Name (letters, digits, - and _)",
  radius: "Also within",
  sections: "1. Sections",
  chooseFile: "Choose a file…",
  /** @param {string} count */
  storedPlaces: (count) => `${count} stored. A new file replaces them.`,
  stages: "2. Stages",
  stagesHelp: "The weakest first. “and” binds tighter than “or”. The numbers that it starts with are only examples.",
  /** @param {number} number */
  stage: (number) => `Name of stage ${number}`,
  /** @param {number} number */
  stageName: (number) => `Stage ${number}`,
  clearAfter: "Clears when below for",
  minutes: "min",
  joiner: "Joined by",
  and: "and",
  or: "or",
  number: "A number",
  value: "Number",
  /** @param {string} name */
  column: (name) => `Column ${name}`,
  addCondition: "+ Condition",
  addStage: "+ Stage",
  remove: "Remove",
  replay: "How often would it have fired?",
  /** @type {(times: number, hit: number, all: number) => string} */
  wouldHaveFired: (times, hit, all) =>
    (times > 0 ? `${some(times, "time")}, at ${hit} of ${some(all, "section")}` : "never, as far as was seen"),
  notices: "3. Notices",
  channel: "Send to",
  noChannel: "Nowhere: board only",
  mail: "Mail",
  webhook: "A webhook (JSON)",
  recipients: "Recipients",
  url: "The webhook's URL",
  token: "API token (blank keeps the stored one)",
  language: "Language",
  shared: "Share the board and the log with all who can see the map",
  save: "Save",
  saveAndTest: "Save and send a test",
  delete: "Delete",
  /** @param {string} id */
  confirmDelete: (id) => `Delete ${id}, with its log?`,
  saving: "Sending…",
  saved: "Saved.",
  halfSaved: "Of the file and the settings, one was saved and the other was not. Mend the fault, and save again.",
  testSent: "The receiver took the test. Check that it has arrived.",
  /** @param {number | null} status */
  testFailed: (status) => `The test was not delivered${status ? ` (status ${status})` : ""}.`,
  /** @param {string} addresses */
  refused: (addresses) => `The mail server refused ${addresses}.`,
  secret: "Posts are signed with this secret, which is not shown again:",
};
