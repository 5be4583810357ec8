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
