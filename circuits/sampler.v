// A two-bit sampler, mapped to the cells of cells.lib. sampler.vcd is its simulation, with two kinds of X in it:
// nothing ever loads the polarity, and the reset of busy is one that a simulator cannot see through.
//
//   circuit trace sampler.v sampler.vcd --lib cells.lib

module sampler (clk, rst_n, load, start, din, dout, busy);
  input clk, rst_n, load, start;
  input [1:0] din;
  output [1:0] dout;
  output busy;
  wire [1:0] polarity, next_polarity, sample, flipped, next_dout;
  wire go, idle, set, keep, next_busy;

  mux2 m0 (.A(polarity[0]), .B(din[0]), .S(load), .Y(next_polarity[0]));
  mux2 m1 (.A(polarity[1]), .B(din[1]), .S(load), .Y(next_polarity[1]));
  dff  p0 (.CLK(clk), .D(next_polarity[0]), .Q(polarity[0]));
  dff  p1 (.CLK(clk), .D(next_polarity[1]), .Q(polarity[1]));

  dff  s0 (.CLK(clk), .D(din[0]), .Q(sample[0]));
  dff  s1 (.CLK(clk), .D(din[1]), .Q(sample[1]));
  dff  s2 (.CLK(clk), .D(start), .Q(go));
  xor2 x0 (.A(sample[0]), .B(polarity[0]), .Y(flipped[0]));
  xor2 x1 (.A(sample[1]), .B(polarity[1]), .Y(flipped[1]));
  mux2 e0 (.A(dout[0]), .B(flipped[0]), .S(go), .Y(next_dout[0]));
  mux2 e1 (.A(dout[1]), .B(flipped[1]), .S(go), .Y(next_dout[1]));
  dffr o0 (.CLK(clk), .RN(rst_n), .D(next_dout[0]), .Q(dout[0]));
  dffr o1 (.CLK(clk), .RN(rst_n), .D(next_dout[1]), .Q(dout[1]));

  and2 b0 (.A(start), .B(rst_n), .Y(set));
  and2 b1 (.A(go), .B(rst_n), .Y(keep));
  inv  b2 (.A(busy), .Y(idle));
  oa22 b3 (.A1(busy), .A2(set), .B1(idle), .B2(keep), .Y(next_busy));
  dff  b4 (.CLK(clk), .D(next_busy), .Q(busy));
endmodule
