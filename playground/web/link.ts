// A link holds the work in its fragment, which a browser never sends to a server.

import { pack, unpack } from "./packing.ts";
import { fromJson, LONGEST_TEXT, toJson, type Work } from "./work.ts";

const PREFIX = "#work=";
/** A short link can unpack to gigabytes. */
const MOST_BYTES = 2 * LONGEST_TEXT;

const addressOfPage = () => location.href.split("#")[0];

export async function linkTo(work: Work): Promise<string> {
  return addressOfPage() + PREFIX + (await pack(toJson(work)));
}

/**
 * The work in the page's address, if there is one. Throws if the link is damaged.
 * The fragment is taken off the address, so that a reload does not undo later edits.
 */
export async function takeLinkedWork(): Promise<Work | null> {
  if (!location.hash.startsWith(PREFIX)) return null;
  const packed = location.hash.slice(PREFIX.length);
  history.replaceState(history.state, "", addressOfPage());
  return fromJson(new TextDecoder().decode(await unpack(packed, MOST_BYTES)));
}
