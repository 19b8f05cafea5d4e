// Keeps work in the browser: this tab's, which a reload brings back, and a list of recent work from all tabs.

/** @typedef {import("./link.js").Link} Link */
/** @typedef {Link & {id: string, time: number}} Draft */

const TAB_KEY = "gramlab.tab.1";
const RECENT_KEY = "gramlab.recent.1";
const MAX_RECENT = 12;

/** Names the current work in the list. Work that takes its place gets another name, so that both are kept. */
let draftId = newId();

function newId() {
  return crypto.getRandomValues(new Uint32Array(2)).join("-");
}

export function beginNewDraft() {
  draftId = newId();
}

/** The browser's history has this as the state of each address that the page has written. */
export const currentDraftId = () => draftId;

/**
 * Returns what this tab showed before it was reloaded or left, if that is what the user comes back to.
 * @returns {Link | null}
 */
export function workBeforeReload() {
  const [navigation] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  if (navigation?.type === "navigate") return null;
  const draft = /** @type {Draft | null} */ (load(() => sessionStorage, TAB_KEY));
  if (!draft) return null;
  if (navigation?.type === "back_forward") {
    // The Back button can lead to an earlier visit, whose work is in its address. A duplicated tab comes here too, so
    // the work gets a new name, or the two tabs would write over each other in the list.
    return history.state === draft.id ? draft : null;
  }
  draftId = draft.id;
  return draft;
}

/** Returns the recent work, the latest first. */
export function recentWork() {
  return /** @type {Draft[] | null} */ (load(() => localStorage, RECENT_KEY)) ?? [];
}

/**
 * Stores the current work.
 * @param {Link} link
 * @param {boolean} isOwn Whether the user has typed in it. An example or a link is not worth a place in the list.
 * @returns {boolean} Whether a reload would bring it back.
 */
export function keep(link, isOwn) {
  const draft = { ...link, id: draftId, time: Date.now() };
  if (isOwn) {
    const drafts = [draft, ...recentWork().filter(({ id }) => id !== draftId)].slice(0, MAX_RECENT);
    // If the storage is full, the oldest work makes room.
    while (drafts.length > 0 && !store(() => localStorage, RECENT_KEY, drafts)) drafts.pop();
  }
  return store(() => sessionStorage, TAB_KEY, draft);
}

/**
 * @param {() => Storage} storage A browser can refuse even to name a storage, so that is tried here too.
 * @param {string} key
 * @returns {unknown}
 */
function load(storage, key) {
  try {
    return JSON.parse(storage().getItem(key) ?? "null");
  } catch {
    return null;
  }
}

/**
 * @param {() => Storage} storage
 * @param {string} key
 * @param {unknown} value
 */
function store(storage, key, value) {
  try {
    storage().setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}
