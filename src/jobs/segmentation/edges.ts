/** Three rising values that cut a measure into four scores. Each belongs to the range below it. */
export type Edges = readonly [number, number, number];

export function areEdges(edges: unknown): edges is Edges {
  return (
    Array.isArray(edges) &&
    edges.length === 3 &&
    edges.every((edge, i) => Number.isFinite(edge) && edge >= (edges[i - 1] ?? edge))
  );
}

/** Such as 1,500 in a list that has other separators, or 1.500, whose last zero no fraction needs. */
function hasSeparatorInNumber(text: string): boolean {
  const hasInnerComma = /\d,\d/.test(text) && /[\s;]/.test(text);
  return hasInnerComma || /,0\d|[1-9]\d*\.\d\d0(?!\d)|\.\d{3}\./.test(text);
}

/** The edges in a field's text, or why it is refused. Empty text gives neither. */
export function readEdges(typed: string): { edges?: Edges; refusal?: string } {
  const text = typed.trim();
  if (text === '') return {};
  if (hasSeparatorInNumber(text))
    return {
      refusal:
        'Write each number with no separator for thousands, and a space after each comma: 500, 1000, 2000.5.',
    };
  const edges = text
    .split(/[\s;,]+/)
    .filter(Boolean)
    .map(Number);
  if (areEdges(edges)) return { edges };
  return {
    refusal: 'Give three rising numbers, such as 16, 50, 143; or nothing, for the quartiles.',
  };
}
