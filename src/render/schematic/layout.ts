import type { ElkExtendedEdge, ElkNode, LayoutOptions } from 'elkjs';
import { remember } from '../../base/caches.js';
import type { LayOut } from '../../source/host.js';
import { holdsState } from '../components/component.js';
import type { Point } from '../picture/figure.js';
import { type Glyph, PART_SPACING, PIN_PITCH } from './glyph.js';
import { hasRole, pinOwners, type Sheet, type SheetPart, type SheetPin, type SheetWire } from './sheet.js';

/** Where a sheet's parts stand, and how its wires run. */
interface SheetLayout {
  readonly width: number;
  readonly height: number;
  /** The top left corner of each part. */
  readonly corners: readonly Point[];
  /** Each wire as horizontal and vertical segments that join all its pins. */
  readonly routes: ReadonlyMap<SheetWire, readonly (readonly Point[])[]>;
  /** Where each frame port meets the edge of the sheet. */
  readonly exits: readonly Point[];
}

const OPTIONS: LayoutOptions = {
  'elk.algorithm': 'layered',
  'elk.direction': 'RIGHT',
  'elk.edgeRouting': 'ORTHOGONAL',
  'elk.padding': '[top=2,left=12,bottom=2,right=12]',
  // Unconnected parts share the columns, so that every port has a clear run to the edge.
  'elk.separateConnectedComponents': 'false',
  'elk.spacing.portPort': String(PIN_PITCH),
  'elk.spacing.nodeNode': String(PART_SPACING),
  'elk.spacing.edgeNode': '12',
  'elk.spacing.edgeEdge': '12',
  'elk.spacing.nodeSelfLoop': '12',
  'elk.layered.spacing.nodeNodeBetweenLayers': '24',
  'elk.layered.spacing.edgeNodeBetweenLayers': '14',
  'elk.layered.spacing.edgeEdgeBetweenLayers': '12',
};

/** Network simplex gives the straightest wires, but needs minutes for a few hundred gates. */
const CAREFUL: LayoutOptions = { 'elk.layered.nodePlacement.strategy': 'NETWORK_SIMPLEX' };
const QUICK: LayoutOptions = { 'elk.layered.nodePlacement.strategy': 'BRANDES_KOEPF', 'elk.layered.thoroughness': '2' };
const MAX_SMALL_SHEET_LINKS = 80;

/** `glyphs` has one for each part. */
export async function layOutSheet(sheet: Sheet, glyphs: readonly Glyph[], layOut: LayOut): Promise<SheetLayout> {
  const { parts, wires } = sheet;
  const ids = new Map(parts.flatMap((part, i) => part.pins.map((pin, j) => [pin, portId(i, j)] as const)));
  const links = wires.flatMap(linksOf);
  const isFeedback = feedbackTest(parts);
  const edges = links.map((ends, i): ElkExtendedEdge => {
    // Left to itself, ELK would break a loop anywhere. Reversing this edge breaks it at the register.
    const [source, target] = (isFeedback(...ends) ? ends.toReversed() : ends).map((pin) => ids.get(pin) as string);
    return { id: `e${i}`, sources: [source], targets: [target] };
  });
  const isSmall = links.length <= MAX_SMALL_SHEET_LINKS;
  // On a large sheet, a port stands beside its gates: wires from the edge would be most of the ink and the work.
  const isAtEdge = (part: SheetPart): boolean => hasRole(part, 'frame port') || (isSmall && hasRole(part, 'port'));
  const children = parts.map((part, i) => nodeOf(i, part, glyphs[i], isAtEdge(part)));
  const layoutOptions = { ...OPTIONS, ...(isSmall ? CAREFUL : QUICK) };
  const graph = await layOut({ id: 'sheet', layoutOptions, children, edges });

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
function linksOf({ pins }: SheetWire): [SheetPin, SheetPin][] {
  const [start, ...otherStarts] = pins.filter(({ side }) => side === 'east');
  const ends = pins.filter(({ side }) => side === 'west');
  return [
    ...ends.map((end): [SheetPin, SheetPin] => [start, end]),
    ...otherStarts.map((other): [SheetPin, SheetPin] => [other, ends[0]]),
  ];
}

function portId(part: number, pin: number): string {
  return `p${part}.${pin}`;
}

function nodeOf(index: number, part: SheetPart, glyph: Glyph, isAtEdge: boolean): ElkNode {
  const ports = part.pins.map((pin, j) => ({
    id: portId(index, j),
    ...glyph.leads[j].at(-1),
    width: 0,
    height: 0,
    layoutOptions: { 'elk.port.side': pin.side === 'west' ? 'WEST' : 'EAST' },
  }));
  const isStart = part.pins[0]?.side === 'east';
  const layoutOptions: LayoutOptions = {
    'elk.portConstraints': glyph.commutes ? 'FIXED_SIDE' : 'FIXED_POS',
    'elk.portAlignment.default': 'CENTER',
    'elk.alignment': hasRole(part, 'port') && isStart ? 'RIGHT' : 'LEFT',
  };
  if (isAtEdge) layoutOptions['elk.layered.layering.layerConstraint'] = isStart ? 'FIRST_SEPARATE' : 'LAST_SEPARATE';
  return { id: `n${index}`, width: glyph.width, height: glyph.height, ports, layoutOptions };
}

/** The lead that ends where ELK put a pin, which is another pin's lead if ELK swapped the inputs of a commutative gate. */
function leadAt({ leads }: Glyph, port: Point): readonly Point[] {
  const distance = (lead: readonly Point[]): number =>
    Math.hypot(lead[lead.length - 1].x - port.x, lead[lead.length - 1].y - port.y);
  return leads.reduce((nearest, lead) => (distance(lead) < distance(nearest) ? lead : nearest));
}

/** Rounded, so that points which should coincide do. */
function pointOf({ x = 0, y = 0 }: Partial<Point>): Point {
  return { x: Math.round(x * 10) / 10, y: Math.round(y * 10) / 10 };
}

/** Tells whether a link leads from a register's output to a gate that leads back to it. Such a link is drawn backwards. */
function feedbackTest(parts: readonly SheetPart[]): (start: SheetPin, end: SheetPin) => boolean {
  const owners = pinOwners(parts);
  const isRegister = (part: SheetPart): boolean => part.kind === 'leaf' && holdsState(part.component);
  const fanIns = new Map<SheetPart, Set<SheetPart>>();
  const fanInOf = (register: SheetPart): Set<SheetPart> => {
    const reached = new Set([register]);
    for (const { pins } of reached) {
      const wired = pins.filter(({ side }) => side === 'west').flatMap(({ wire }) => wire.pins);
      for (const pin of wired) if (pin.side === 'east') reached.add(owners.get(pin) as SheetPart);
    }
    return reached;
  };
  return (start, end) => {
    const [from, to] = [start, end].map((pin) => owners.get(pin) as SheetPart);
    return isRegister(from) && !isRegister(to) && remember(fanIns, from, fanInOf).has(to);
  };
}
