import type { CompactList, ListColumn } from './column.ts';
import { checkUnsharedBytes, isListView, itemPositions, usedPositions } from './lists.ts';
import type { ListSpans } from './lists.ts';
import { take } from './take.ts';

/** The same lists end to end. It copies what rows share, or refuses if that is too much. */
export function compactList(list: ListColumn): CompactList {
  if (!isListView(list)) return list;
  checkUnsharedBytes(list);
  const { layout, type, length, validity } = list;
  const { offsets, positions } = itemPositions(list);
  return { layout, type, length, validity, offsets, elements: take(list.elements, positions) };
}

/** The same lists, without the elements that no row uses. */
export function trimSpans(spans: ListSpans): ListSpans {
  const { starts, ends, positions } = usedPositions(spans);
  const isAllUsed = positions.length === spans.elements.length;
  return { starts, ends, elements: isAllUsed ? spans.elements : take(spans.elements, positions) };
}
