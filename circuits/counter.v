// A two-bit counter with a synchronous reset, mapped to the cells of cells.lib, as a layout tool writes it.
//
// In reset, d1 is count[1] and its own inverse. That is 0, but a simulator that starts count[1] at X keeps it there:
//
//   circuit xcheck counter.v --lib cells.lib --inputs rst_n=0
//   circuit explain counter.v d1 --lib cells.lib --inputs rst_n=1,en=1,count=1

module counter (VDD, VSS, clk, rst_n, en, count);
  input VDD, VSS, clk, rst_n, en;
  output [1:0] count;
  wire carry_n, rst, set, keep, low, toggle, d0, d1;

  xor2  g1 (.A(count[0]), .B(en), .Y(toggle), .VDD(VDD), .VSS(VSS));
  and2  g2 (.A(toggle), .B(rst_n), .Y(d0), .VDD(VDD), .VSS(VSS));
  nand2 g3 (.A(count[0]), .B(en), .Y(carry_n), .VDD(VDD), .VSS(VSS));
  inv   g4 (.A(rst_n), .Y(rst), .VDD(VDD), .VSS(VSS));
  nor2  g5 (.A(carry_n), .B(rst), .Y(set), .VDD(VDD), .VSS(VSS));
  and2  g6 (.A(carry_n), .B(rst_n), .Y(keep), .VDD(VDD), .VSS(VSS));
  inv   g7 (.A(count[1]), .Y(low), .VDD(VDD), .VSS(VSS));
  oa22  g8 (.A1(count[1]), .A2(set), .B1(low), .B2(keep), .Y(d1), .VDD(VDD), .VSS(VSS));
  dff   r0 (.CLK(clk), .D(d0), .Q(count[0]), .VDD(VDD), .VSS(VSS));
  dff   r1 (.CLK(clk), .D(d1), .Q(count[1]), .VDD(VDD), .VSS(VSS));
  tap   t0 (.VDD(VDD), .VSS(VSS));
endmodule
