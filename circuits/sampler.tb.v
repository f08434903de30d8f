// The testbench that wrote sampler.vcd, and models of the cells:
//
//   iverilog sampler.tb.v sampler.v && vvp a.out

`timescale 1ns / 1ns

module tb;
  reg clk = 0, rst_n = 0, load = 0, start = 0;
  reg [1:0] din = 0;
  wire [1:0] dout;
  wire busy;
  sampler dut (clk, rst_n, load, start, din, dout, busy);

  always #10 clk = ~clk;
  initial begin
    $dumpfile("sampler.vcd");
    $dumpvars(1, dut);
    #40 rst_n = 1;
    #20 {start, din} = 3'b110;
    #20 start = 0;
    #60 $finish;
  end
endmodule

module inv (input A, output Y); assign Y = ~A; endmodule
module and2 (input A, B, output Y); assign Y = A & B; endmodule
module xor2 (input A, B, output Y); assign Y = A ^ B; endmodule
module mux2 (input A, B, S, output Y); assign Y = S ? B : A; endmodule
module oa22 (input A1, A2, B1, B2, output Y); assign Y = (A1 | A2) & (B1 | B2); endmodule
module dff (input CLK, D, output reg Q); always @(posedge CLK) Q <= #1 D; endmodule
module dffr (input CLK, RN, D, output reg Q); always @(posedge CLK, negedge RN) Q <= #1 RN & D; endmodule
