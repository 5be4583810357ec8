import { Graph, layout } from '@dagrejs/dagre';

export interface GraphNode {
  readonly id: string;
  readonly upstream: readonly string[];
  readonly width: number;
  readonly height: number;
}

export interface Placed {
  readonly width: number;
  readonly height: number;
  /** Top left corners, in the nodes' order. */
  readonly corners: readonly { readonly x: number; readonly y: number }[];
  /** SVG paths. */
  readonly edges: readonly string[];
}

/** From left to right. Nodes go by position, since their ids are users' text. */
export function placeGraph(nodes: readonly GraphNode[]): Placed {
  const graph = new Graph().setGraph({
    rankdir: 'LR',
    nodesep: 14,
    ranksep: 36,
    marginx: 4,
    marginy: 4,
  });
  const places = new Map(nodes.map(({ id }, i) => [id, String(i)]));
  nodes.forEach(({ width, height }, i) => graph.setNode(String(i), { width, height }));
  nodes.forEach(({ upstream }, i) =>
    upstream.forEach(
      (id) => places.has(id) && graph.setEdge(places.get(id) as string, String(i), {}),
    ),
  );
  layout(graph);
  const centres = nodes.map((_, i) => graph.node(String(i)) as { x: number; y: number });
  const edges = graph.edges().map((edge) => {
    const [from, to] = [Number(edge.v), Number(edge.w)];
    const bends = (graph.edge(edge) as { points: typeof centres }).points.slice(2, -2);
    const points = [
      { ...centres[from], x: centres[from].x + nodes[from].width / 2 },
      ...bends,
      { ...centres[to], x: centres[to].x - nodes[to].width / 2 },
    ];
    return points
      .map(({ x, y }, i) =>
        i === 0
          ? `M${x},${y}`
          : `C${(points[i - 1].x + x) / 2},${points[i - 1].y} ${(points[i - 1].x + x) / 2},${y} ${x},${y}`,
      )
      .join('');
  });
  const { width = 0, height = 0 } = graph.graph() as { width?: number; height?: number };
  return {
    width,
    height,
    edges,
    corners: centres.map(({ x, y }, i) => ({
      x: x - nodes[i].width / 2,
      y: y - nodes[i].height / 2,
    })),
  };
}
