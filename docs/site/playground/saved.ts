// The visitor's work, kept in the browser between visits.
import { START, toState, type State } from './state.js';

export interface Saved {
  readonly state: State;
  /** The text was typed here, and did not come whole from an example or a link. */
  readonly isEdited: boolean;
  /** What was typed before an example or a link took its place. */
  readonly earlier: State | undefined;
}

const KEY = 'cypherloom playground';

export function load(): Saved {
  try {
    const { state, isEdited, earlier } = JSON.parse(localStorage.getItem(KEY) ?? '');
    return { state: toState(state), isEdited: isEdited === true, earlier: earlier ? toState(earlier) : undefined };
  } catch {
    return { state: START, isEdited: false, earlier: undefined };
  }
}

/** Gives false where the browser keeps nothing. */
export function save(saved: Saved): boolean {
  try {
    localStorage.setItem(KEY, JSON.stringify(saved));
    return true;
  } catch {
    return false;
  }
}
