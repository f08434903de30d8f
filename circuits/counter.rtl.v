// The source of counter.v. It has arithmetic, so it needs Yosys:
//
//   circuit equiv counter.rtl.v counter.v --yosys --lib cells.lib

module counter (input clk, rst_n, en, output reg [1:0] count);
  always @(posedge clk) count <= rst_n ? count + en : 0;
endmodule
