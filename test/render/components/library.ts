import { netlistOf } from '../../support/circuits.js';

/** Cells whose names say nothing, or mislead. */
const CELLS = `
module lib__or2(input A, input B, output Y); wire n; and(n, A, B); not(Y, n); endmodule
module lib__c1(input A_N, input B, input C, output X); assign X = ~A_N & B & C; endmodule
module lib__c2(input A0, input A1, input S, output Y); assign Y = ~(S ? A1 : A0); endmodule
module lib__c3(input A1, input A2, input B1, output Y); assign Y = ~((A1 & A2) | B1); endmodule
module lib__c4(input A, input B, output X); assign X = A & ~B | ~A & B; endmodule
module lib__c5(input A, output Y); nand(Y, A, A); endmodule
module lib__c6(input TE_B, input A, output Z); bufif0(Z, A, TE_B); endmodule
module lib__c7(input A, input B, output S, output CO); xor(S, A, B); and(CO, A, B); endmodule
module lib__c8(input A, input B_N, output X); assign X = A | ~B_N; endmodule
module lib__ff(input CK, input D, input RB, output reg Q);
  wire r = ~RB;
  always @(negedge CK or posedge r) if (r) Q <= 0; else Q <= D;
endmodule
`;

/** A top whose instances are all library cells, or black boxes. */
export function mapped(top: string, options = {}) {
  const netlist = netlistOf(top + CELLS, { file: 'chip.v', top: 'top', ...options });
  for (const { module } of netlist.scopes.slice(1)) if (!module.blackBox) module.isLibraryCell = true;
  return netlist;
}

export const CHIP = `module top(input clk, input rb, input a, input b, output y, output q);
  lib__or2 u1(.A(a), .B(q), .Y(n1));
  lib__c1 u2(.A_N(n1), .B(b), .C(a), .X(n2));
  lib__c2 u3(.A0(n1), .A1(n2), .S(b), .Y(n3));
  lib__c3 u4(.A1(n3), .A2(a), .B1(n2), .Y(n4));
  lib__ff u5(.CK(clk), .D(n4), .RB(rb), .Q(q));
  lib__c4 u6(.A(q), .B(n3), .X(n5));
  lib__c5 u7(.A(n5), .Y(y));
endmodule`;
