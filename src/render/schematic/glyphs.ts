import { counted, figure } from '../../base/words.js';
import { Gate } from '../../logic/gate.js';
import type { Logic } from '../../logic/logic.js';
import type { Signal } from '../../netlist/module.js';
import { Names } from '../../netlist/naming/names.js';
import type { Scope } from '../../netlist/netlist.js';
import { type Component, isConstantGate, labelOf, nonLeafScopes } from '../components/component.js';
import { symbolOf } from '../components/library-cell.js';
import { badge, type Figure, FONT, type Point, row, shortened, text } from '../picture/figure.js';
import { boxGlyph, breakLine, frameGlyph, framePort, looseEnd, portFlag, terminalGlyph } from './box-glyphs.js';
import { emphasisOf, type Findings, valueLabel } from './findings.js';
import { cellGlyph, gateGlyph, isStandard } from './gate-glyphs.js';
import { type Glyph, withLabels } from './glyph.js';
import { ownSignals, type Piece } from './piece.js';
import {
  hasRole,
  type Role,
  type Sheet,
  type SheetPart,
  type SheetPin,
  type SheetSide,
  type SheetWire,
} from './sheet.js';

/** A sheet that has been laid out, and where its wires leave it. */
export interface Drawing extends Figure {
  readonly exits: readonly Point[];
}

/** Chooses the symbol for each part of one sheet, and writes the findings on it. */
export class Glyphs {
  /** The wires that need no label, since a port's flag already shows their name and value. */
  readonly #flagged: ReadonlySet<SheetWire>;

  constructor(
    { parts }: Sheet,
    readonly piece: Piece,
    readonly findings: Findings,
  ) {
    const isEnough = (part: SheetPart): boolean =>
      hasRole(part, 'undirected port') || (hasRole(part, 'port') && part.pins[0].wire.pins.length === 2);
    this.#flagged = new Set(parts.filter(isEnough).map(({ pins }) => pins[0].wire));
  }

  /** `inside` is the drawing of an open instance. */
  of(part: SheetPart, inside?: Drawing): Glyph {
    const isConstant = part.kind === 'leaf' && isConstantGate(part.component);
    const labels = part.pins.map(({ wire, side }) => {
      if (side === 'west' || this.#flagged.has(wire) || hasRole(part, 'port')) return undefined;
      const finding = this.findings.at(wire.signal);
      if (isConstant && wire.name === undefined && emphasisOf(finding) === 'known') return undefined;
      const name = wire.name ?? Names.of(this.findings.netlist).name(wire.signal);
      return { name: text(shortened(name), wire.name === undefined ? 'faint' : ''), value: valueLabel(finding) };
    });
    return withLabels(this.#bare(part, inside), part.pins, labels);
  }

  #bare(part: SheetPart, inside: Drawing | undefined): Glyph {
    const blame = this.findings.blames(part) ? ' blamed' : '';
    switch (part.kind) {
      case 'leaf':
        return leafGlyph(part.component, part.pins, this.findings.netlist.logic, `body${blame}`);
      case 'instance':
        if (inside) return frameGlyph(row(headingOf(part.scope), 8), inside, inside.exits, `frame${blame}`);
        return boxGlyph([...headingOf(part.scope), ...this.#hiddenBadges(part.scope)], part.pins, `body${blame}`);
      case 'terminal':
        return terminalGlyph(this.#terminal(part.role, part.pins[0]), part.pins[0].side as SheetSide);
    }
  }

  /** Badges for the given values, the gains and any conflict inside a collapsed instance. */
  #hiddenBadges(scope: Scope): Figure[] {
    const { piece, findings } = this;
    const signals = nonLeafScopes(scope).flatMap((inner) => ownSignals(inner).map((own) => inner.signals[own]));
    const cyclesOf = (signal: Signal): readonly number[] => (piece.frames.cycles ? piece.cyclesOf(signal) : [0]);
    const hidden = signals.flatMap((signal) =>
      cyclesOf(signal).map((cycle) => findings.at(piece.frames.signalAt(signal, cycle))),
    );
    const givens = hidden.filter(({ given }) => given !== undefined).length;
    const gains = hidden.filter(({ before }) => before.length > 0).length;
    return [
      ...(givens > 0 ? [badge(`${figure(givens)} given inside`, 'given')] : []),
      ...(gains > 0 ? [badge(`${counted(gains, 'gain')} inside`, 'gain')] : []),
      ...(hidden.some(({ domain }) => domain === 0) ? [badge('conflict inside', 'conflict')] : []),
    ];
  }

  #terminal(role: Role, { wire, name, side = 'west' }: SheetPin): Figure {
    switch (role) {
      case 'port':
      case 'undirected port': {
        const pair = [portFlag(shortened(name), role === 'port'), valueLabel(this.findings.at(wire.signal))];
        return row(side === 'west' ? pair : pair.reverse(), 7);
      }
      case 'cut':
        return name ? row([breakLine(), text(name, 'faint', FONT.small)], 6) : breakLine();
      case 'loose end':
        return looseEnd();
      case 'frame port':
        return framePort();
    }
  }
}

function headingOf({ label, module }: Scope): Figure[] {
  return [text(shortened(label), 'strong'), text(shortened(module.name), 'faint')];
}

/** The symbol of a component that has no inside. */
function leafGlyph(component: Component, pins: readonly SheetPin[], logic: Logic, style: string): Glyph {
  const { type, instance = '' } = labelOf(component);
  const [strong, faint] = [text(shortened(type), 'strong'), text(shortened(type), 'faint', FONT.small)];
  switch (component.kind) {
    case 'cell': {
      const { relation } = component;
      if (!(relation instanceof Gate)) return boxGlyph([strong], pins, style, 10);
      const remark = isStandard(relation, logic) ? [] : [text('inputs repeat', 'faint', FONT.small)];
      return gateGlyph(relation, logic, style) ?? boxGlyph([strong, ...remark], pins, style);
    }
    case 'flip-flop':
    case 'latch':
      return boxGlyph([faint], pins, style);
    case 'black box':
      return boxGlyph([text(shortened(instance), 'strong'), faint], pins, `${style} opaque`);
    default: {
      const heading = [text(shortened(instance), 'strong', FONT.small), faint];
      const symbol = symbolOf(component.scope.module, logic);
      const isWhole = pins.length === component.pins.length;
      return symbol && isWhole ? cellGlyph(symbol, pins, heading, style) : boxGlyph(heading, pins, style);
    }
  }
}
