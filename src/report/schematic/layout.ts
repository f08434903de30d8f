import type { ElkExtendedEdge, ElkNode, LayoutOptions } from 'elkjs';
import type { LayOut } from './elk.js';
import type { Point } from './figure.js';
import { type Glyph, PIN_PITCH } from './glyph.js';
import { hasRole, type Part, type Pin, type Sheet, type Wire } from './parts.js';

/** Where a sheet's parts stand, and how its wires run. */
export interface Layout {
  readonly width: number;
  readonly height: number;
  /** The top left corner of each part. */
  readonly corners: readonly Point[];
  /** Each wire as level and upright runs that join all its pins. */
  readonly routes: ReadonlyMap<Wire, readonly (readonly Point[])[]>;
  /** Where each frame port meets the edge of the sheet. */
  readonly exits: readonly Point[];
}

const OPTIONS: LayoutOptions = {
  'elk.algorithm': 'layered',
  'elk.direction': 'RIGHT',
  'elk.edgeRouting': 'ORTHOGONAL',
  'elk.padding': '[top=2,left=2,bottom=2,right=2]',
  // Unconnected parts share the columns, so that every port has a clear run to the edge.
  'elk.separateConnectedComponents': 'false',
  'elk.spacing.portPort': String(PIN_PITCH),
  'elk.spacing.nodeNode': '14',
  'elk.spacing.edgeNode': '12',
  'elk.spacing.edgeEdge': '12',
  'elk.spacing.nodeSelfLoop': '12',
  'elk.layered.spacing.nodeNodeBetweenLayers': '24',
  'elk.layered.spacing.edgeNodeBetweenLayers': '14',
  'elk.layered.spacing.edgeEdgeBetweenLayers': '12',
  'elk.layered.nodePlacement.strategy': 'NETWORK_SIMPLEX',
};

/** `glyphs` has one for each part. */
export async function layOutSheet(sheet: Sheet, glyphs: readonly Glyph[], layOut: LayOut): Promise<Layout> {
  const { parts, wires } = sheet;
  const ids = new Map(parts.flatMap((part, i) => part.pins.map((pin, j) => [pin, `p${i}.${j}`] as const)));
  const links = wires.flatMap(linksOf);
  const edges = links.map((ends, i): ElkExtendedEdge => {
    const [source, target] = ends.map((pin) => ids.get(pin) as string);
    return { id: `e${i}`, sources: [source], targets: [target] };
  });
  const children = parts.map((part, i) => nodeOf(`n${i}`, part, glyphs[i], ids));
  const graph = await layOut({ id: 'sheet', layoutOptions: OPTIONS, children, edges });

  const { x: width, y: height } = pointOf({ x: graph.width, y: graph.height });
  const nodes = graph.children ?? [];
  const corners = nodes.map(pointOf);
  const routes = new Map(wires.map((wire) => [wire, [] as Point[][]]));
  const exits: Point[] = [];
  for (const [i, part] of parts.entries()) {
    for (const [j, { wire, side }] of part.pins.entries()) {
      const lead = leadAt(glyphs[i], pointOf(nodes[i].ports?.[j] ?? {})).map(({ x, y }) =>
        pointOf({ x: x + corners[i].x, y: y + corners[i].y }),
      );
      if (hasRole(part, 'frame port')) {
        lead[0] = { x: side === 'east' ? 0 : width, y: lead[0].y };
        exits.push(lead[0]);
      }
      routes.get(wire)?.push(lead);
    }
  }
  for (const [i, { sections = [] }] of (graph.edges ?? []).entries()) {
    for (const { startPoint, bendPoints = [], endPoint } of sections) {
      routes.get(links[i][0].wire)?.push([startPoint, ...bendPoints, endPoint].map(pointOf));
    }
  }
  return { width, height, corners, routes, exits };
}

/** The fewest pairs of an east and a west pin that join all of a wire. ELK merges the edges that share a pin. */
function linksOf({ pins }: Wire): [Pin, Pin][] {
  const [start, ...otherStarts] = pins.filter(({ side }) => side === 'east');
  const ends = pins.filter(({ side }) => side === 'west');
  return [...ends.map((end): [Pin, Pin] => [start, end]), ...otherStarts.map((other): [Pin, Pin] => [other, ends[0]])];
}

function nodeOf(id: string, part: Part, glyph: Glyph, ids: ReadonlyMap<Pin, string>): ElkNode {
  const ports = part.pins.map((pin, j) => ({
    id: ids.get(pin) as string,
    ...glyph.leads[j].at(-1),
    width: 0,
    height: 0,
    layoutOptions: { 'elk.port.side': pin.side === 'west' ? 'WEST' : 'EAST' },
  }));
  const layoutOptions: LayoutOptions = {
    'elk.portConstraints': glyph.commutes ? 'FIXED_SIDE' : 'FIXED_POS',
    'elk.portAlignment.default': 'CENTER',
    'elk.alignment': 'LEFT',
  };
  if (hasRole(part, 'port', 'frame port')) {
    const isInput = part.pins[0].side === 'east';
    layoutOptions['elk.layered.layering.layerConstraint'] = isInput ? 'FIRST_SEPARATE' : 'LAST_SEPARATE';
    if (isInput && hasRole(part, 'port')) layoutOptions['elk.alignment'] = 'RIGHT';
  }
  return { id, width: glyph.width, height: glyph.height, ports, layoutOptions };
}

/** The lead that ends where ELK put a pin, which is another pin's if the two have changed places. */
function leadAt({ leads }: Glyph, port: Point): readonly Point[] {
  const distance = (lead: readonly Point[]): number =>
    Math.hypot(lead[lead.length - 1].x - port.x, lead[lead.length - 1].y - port.y);
  return leads.reduce((nearest, lead) => (distance(lead) < distance(nearest) ? lead : nearest));
}

/** Rounded, so that points which should coincide do. */
function pointOf({ x = 0, y = 0 }: Partial<Point>): Point {
  return { x: Math.round(x * 10) / 10, y: Math.round(y * 10) / 10 };
}
