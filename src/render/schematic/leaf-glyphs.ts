import { Gate } from '../../logic/gate.js';
import type { Logic } from '../../logic/logic.js';
import { symbolOf } from '../components/cell-symbol.js';
import type { Component } from '../components/component.js';
import { labelOf } from '../components/label.js';
import { FONT, shortened, text } from '../picture/figure.js';
import { boxGlyph } from './box-glyphs.js';
import { cellGlyph } from './cell-glyphs.js';
import { gateGlyph, isStandard } from './gate-glyphs.js';
import type { Glyph } from './glyph.js';
import type { SheetPin } from './parts.js';

/** The symbol of a component that has no inside. */
export function leafGlyph(component: Component, pins: readonly SheetPin[], logic: Logic, style: string): Glyph {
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
