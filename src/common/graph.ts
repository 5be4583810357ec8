// Walks over any graph without cycles: of plans, RDDs or datasets. A loop can make one thousands
// of nodes deep, so they keep their own stack.

export type InputsOf<Node> = (node: Node) => readonly Node[];

/** Each node once, after its inputs. The root comes last. */
export function inputsFirst<Node>(root: Node, inputsOf: InputsOf<Node>): Node[] {
  const order: Node[] = [];
  const seen = new Set<Node>([root]);
  const path = [{ node: root, inputs: inputsOf(root), next: 0 }];
  while (path.length > 0) {
    const top = path[path.length - 1];
    if (top.next === top.inputs.length) {
      order.push(top.node);
      path.pop();
      continue;
    }
    const input = top.inputs[top.next++];
    if (seen.has(input)) continue;
    seen.add(input);
    path.push({ node: input, inputs: inputsOf(input), next: 0 });
  }
  return order;
}

/** The nodes that are an input more than once. */
export function repeatedNodes<Node>(root: Node, inputsOf: InputsOf<Node>): Set<Node> {
  const used = new Set<Node>();
  const repeated = new Set<Node>();
  for (const node of inputsFirst(root, inputsOf))
    for (const input of inputsOf(node)) (used.has(input) ? repeated : used).add(input);
  return repeated;
}

/** For recursion that is asynchronous, which may then go to any depth. */
export function onEmptyStack<T>(work: () => Promise<T>): Promise<T> {
  return Promise.resolve().then(work);
}

/** How far recursion may go before it meets a foothold. */
const REACH = 50;

/**
 * For work that must recurse. Whoever does it for these nodes first, in this order, and remembers
 * the results, never goes more than 50 deep. A shallow graph has none. This one may have cycles.
 */
export function footholds<Node>(root: Node, inputsOf: InputsOf<Node>): Node[] {
  const found: Node[] = [];
  const heights = new Map<Node, number>([[root, 0]]);
  const path = [{ node: root, inputs: inputsOf(root), next: 0, height: 1 }];
  while (path.length > 0) {
    const top = path[path.length - 1];
    if (top.next === top.inputs.length) {
      path.pop();
      if (top.height >= REACH) found.push(top.node);
      else heights.set(top.node, top.height);
      continue;
    }
    const input = top.inputs[top.next];
    const height = heights.get(input);
    const inputs = height === undefined ? inputsOf(input) : [];
    if (inputs.length > 0) {
      heights.set(input, 0);
      path.push({ node: input, inputs, next: 0, height: 1 });
    } else {
      top.height = Math.max(top.height, (height ?? 0) + 1);
      top.next++;
    }
  }
  return found;
}

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !ArrayBuffer.isView(value);
}

/** Plain data as a graph: the arrays and objects directly within one. */
export function objectsIn(value: object): object[] {
  if (Array.isArray(value)) return value.filter(isObject);
  if (value instanceof Map) return [...value.keys(), ...value.values()].filter(isObject);
  return (value instanceof Set ? [...value] : Object.values(value)).filter(isObject);
}
