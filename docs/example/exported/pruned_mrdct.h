// Made by dctsim: y = T*x, with 3 stages and a latency of 4 cycles.
//
// T =
//       1     1     1     1     1     1     1     1
//       1     0     0     0     0     0     0    -1
//       1     0     0    -1    -1     0     0     1
//       0     0    -1     0     0     1     0     0
//       1    -1    -1     1     1    -1    -1     1
//       0    -1     0     0     0     0     1     0
//
// Inputs are two's complement. Outputs are two's complement and exact.
// rst is synchronous and active high. It clears only the valid bits and counters.

#ifndef DCTSIM_pruned_mrdct_H
#define DCTSIM_pruned_mrdct_H

#include <algorithm>
#include <systemc>

// A result keeps as many low bits as its port has.
namespace pruned_mrdct_parts {

using sc_core::sc_in;
using sc_core::sc_out;
using sc_dt::sc_int;
using sc_dt::sc_uint;
using sc_dt::uint64;

SC_MODULE(Register8) {
  sc_in<bool> clk{"clk"};
  sc_in<sc_int<8>> in0{"in0"};
  sc_out<sc_int<8>> out{"out"};

  void run() { out.write(in0.read()); }
  SC_CTOR(Register8) {
    SC_METHOD(run);
    sensitive << clk.pos();
    dont_initialize();
  }
};

SC_MODULE(Flag) {
  sc_in<bool> clk{"clk"};
  sc_in<bool> reset{"reset"};
  sc_in<bool> in0{"in0"};
  sc_out<bool> out{"out"};

  void run() {
    if (reset.read()) out.write(false);
    else out.write(in0.read());
  }
  SC_CTOR(Flag) {
    SC_METHOD(run);
    sensitive << clk.pos();
    dont_initialize();
  }
};

SC_MODULE(Adder9) {
  sc_in<sc_int<8>> in0{"in0"};
  sc_in<sc_int<8>> in1{"in1"};
  sc_out<sc_int<9>> out{"out"};

  void run() { out.write(in0.read() + in1.read()); }
  SC_CTOR(Adder9) {
    SC_METHOD(run);
    sensitive << in0 << in1;
  }
};

SC_MODULE(Subtractor9) {
  sc_in<sc_int<8>> in0{"in0"};
  sc_in<sc_int<8>> in1{"in1"};
  sc_out<sc_int<9>> out{"out"};

  void run() { out.write(in0.read() - in1.read()); }
  SC_CTOR(Subtractor9) {
    SC_METHOD(run);
    sensitive << in0 << in1;
  }
};

SC_MODULE(Register9) {
  sc_in<bool> clk{"clk"};
  sc_in<sc_int<9>> in0{"in0"};
  sc_out<sc_int<9>> out{"out"};

  void run() { out.write(in0.read()); }
  SC_CTOR(Register9) {
    SC_METHOD(run);
    sensitive << clk.pos();
    dont_initialize();
  }
};

SC_MODULE(Adder10) {
  sc_in<sc_int<9>> in0{"in0"};
  sc_in<sc_int<9>> in1{"in1"};
  sc_out<sc_int<10>> out{"out"};

  void run() { out.write(in0.read() + in1.read()); }
  SC_CTOR(Adder10) {
    SC_METHOD(run);
    sensitive << in0 << in1;
  }
};

SC_MODULE(Subtractor10) {
  sc_in<sc_int<9>> in0{"in0"};
  sc_in<sc_int<9>> in1{"in1"};
  sc_out<sc_int<10>> out{"out"};

  void run() { out.write(in0.read() - in1.read()); }
  SC_CTOR(Subtractor10) {
    SC_METHOD(run);
    sensitive << in0 << in1;
  }
};

SC_MODULE(Register10) {
  sc_in<bool> clk{"clk"};
  sc_in<sc_int<10>> in0{"in0"};
  sc_out<sc_int<10>> out{"out"};

  void run() { out.write(in0.read()); }
  SC_CTOR(Register10) {
    SC_METHOD(run);
    sensitive << clk.pos();
    dont_initialize();
  }
};

SC_MODULE(Adder11) {
  sc_in<sc_int<10>> in0{"in0"};
  sc_in<sc_int<10>> in1{"in1"};
  sc_out<sc_int<11>> out{"out"};

  void run() { out.write(in0.read() + in1.read()); }
  SC_CTOR(Adder11) {
    SC_METHOD(run);
    sensitive << in0 << in1;
  }
};

SC_MODULE(Subtractor11) {
  sc_in<sc_int<10>> in0{"in0"};
  sc_in<sc_int<10>> in1{"in1"};
  sc_out<sc_int<11>> out{"out"};

  void run() { out.write(in0.read() - in1.read()); }
  SC_CTOR(Subtractor11) {
    SC_METHOD(run);
    sensitive << in0 << in1;
  }
};

SC_MODULE(Register11) {
  sc_in<bool> clk{"clk"};
  sc_in<sc_int<11>> in0{"in0"};
  sc_out<sc_int<11>> out{"out"};

  void run() { out.write(in0.read()); }
  SC_CTOR(Register11) {
    SC_METHOD(run);
    sensitive << clk.pos();
    dont_initialize();
  }
};

SC_MODULE(Wire) {
  sc_in<bool> in0{"in0"};
  sc_out<bool> out{"out"};

  void run() { out.write(in0.read()); }
  SC_CTOR(Wire) {
    SC_METHOD(run);
    sensitive << in0;
  }
};

SC_MODULE(Wire11) {
  sc_in<sc_int<11>> in0{"in0"};
  sc_out<sc_int<11>> out{"out"};

  void run() { out.write(in0.read()); }
  SC_CTOR(Wire11) {
    SC_METHOD(run);
    sensitive << in0;
  }
};

SC_MODULE(Wire9) {
  sc_in<sc_int<9>> in0{"in0"};
  sc_out<sc_int<9>> out{"out"};

  void run() { out.write(in0.read()); }
  SC_CTOR(Wire9) {
    SC_METHOD(run);
    sensitive << in0;
  }
};

SC_MODULE(Wire10) {
  sc_in<sc_int<10>> in0{"in0"};
  sc_out<sc_int<10>> out{"out"};

  void run() { out.write(in0.read()); }
  SC_CTOR(Wire10) {
    SC_METHOD(run);
    sensitive << in0;
  }
};

}  // namespace pruned_mrdct_parts

SC_MODULE(pruned_mrdct) {
  static constexpr int kLatencyCycles = 4;
  static constexpr int kFracBits[] = {0, 0, 0, 0, 0, 0};  // Of each output word.

  sc_core::sc_in<bool> clk{"clk"};
  sc_core::sc_in<bool> rst{"rst"};
  sc_core::sc_in<bool> in_valid{"in_valid"};
  sc_core::sc_in<sc_dt::sc_int<8>> x0{"x0"};
  sc_core::sc_in<sc_dt::sc_int<8>> x1{"x1"};
  sc_core::sc_in<sc_dt::sc_int<8>> x2{"x2"};
  sc_core::sc_in<sc_dt::sc_int<8>> x3{"x3"};
  sc_core::sc_in<sc_dt::sc_int<8>> x4{"x4"};
  sc_core::sc_in<sc_dt::sc_int<8>> x5{"x5"};
  sc_core::sc_in<sc_dt::sc_int<8>> x6{"x6"};
  sc_core::sc_in<sc_dt::sc_int<8>> x7{"x7"};
  sc_core::sc_out<bool> out_valid{"out_valid"};
  sc_core::sc_out<sc_dt::sc_int<11>> y0{"y0"};
  sc_core::sc_out<sc_dt::sc_int<9>> y1{"y1"};
  sc_core::sc_out<sc_dt::sc_int<10>> y2{"y2"};
  sc_core::sc_out<sc_dt::sc_int<9>> y3{"y3"};
  sc_core::sc_out<sc_dt::sc_int<11>> y4{"y4"};
  sc_core::sc_out<sc_dt::sc_int<9>> y5{"y5"};

  sc_core::sc_signal<sc_dt::sc_int<8>> stage0_x0_q{"stage0_x0_q"};
  sc_core::sc_signal<sc_dt::sc_int<8>> stage0_x1_q{"stage0_x1_q"};
  sc_core::sc_signal<sc_dt::sc_int<8>> stage0_x2_q{"stage0_x2_q"};
  sc_core::sc_signal<sc_dt::sc_int<8>> stage0_x3_q{"stage0_x3_q"};
  sc_core::sc_signal<sc_dt::sc_int<8>> stage0_x4_q{"stage0_x4_q"};
  sc_core::sc_signal<sc_dt::sc_int<8>> stage0_x5_q{"stage0_x5_q"};
  sc_core::sc_signal<sc_dt::sc_int<8>> stage0_x6_q{"stage0_x6_q"};
  sc_core::sc_signal<sc_dt::sc_int<8>> stage0_x7_q{"stage0_x7_q"};
  sc_core::sc_signal<bool> stage0_valid_q{"stage0_valid_q"};

  sc_core::sc_signal<sc_dt::sc_int<9>> stage1_add_0{"stage1_add_0"};
  sc_core::sc_signal<sc_dt::sc_int<9>> stage1_add_1{"stage1_add_1"};
  sc_core::sc_signal<sc_dt::sc_int<9>> stage1_add_2{"stage1_add_2"};
  sc_core::sc_signal<sc_dt::sc_int<9>> stage1_add_3{"stage1_add_3"};
  sc_core::sc_signal<sc_dt::sc_int<9>> stage1_sub_4{"stage1_sub_4"};
  sc_core::sc_signal<sc_dt::sc_int<9>> stage1_sub_5{"stage1_sub_5"};
  sc_core::sc_signal<sc_dt::sc_int<9>> stage1_sub_6{"stage1_sub_6"};
  sc_core::sc_signal<sc_dt::sc_int<9>> stage1_add_0_q{"stage1_add_0_q"};
  sc_core::sc_signal<sc_dt::sc_int<9>> stage1_add_1_q{"stage1_add_1_q"};
  sc_core::sc_signal<sc_dt::sc_int<9>> stage1_add_2_q{"stage1_add_2_q"};
  sc_core::sc_signal<sc_dt::sc_int<9>> stage1_add_3_q{"stage1_add_3_q"};
  sc_core::sc_signal<sc_dt::sc_int<9>> stage1_sub_4_q{"stage1_sub_4_q"};
  sc_core::sc_signal<sc_dt::sc_int<9>> stage1_sub_5_q{"stage1_sub_5_q"};
  sc_core::sc_signal<sc_dt::sc_int<9>> stage1_sub_6_q{"stage1_sub_6_q"};
  sc_core::sc_signal<bool> stage1_valid_q{"stage1_valid_q"};

  sc_core::sc_signal<sc_dt::sc_int<10>> stage2_add_7{"stage2_add_7"};
  sc_core::sc_signal<sc_dt::sc_int<10>> stage2_add_8{"stage2_add_8"};
  sc_core::sc_signal<sc_dt::sc_int<10>> stage2_sub_9{"stage2_sub_9"};
  sc_core::sc_signal<sc_dt::sc_int<9>> stage2_sub_4_q{"stage2_sub_4_q"};
  sc_core::sc_signal<sc_dt::sc_int<9>> stage2_sub_5_q{"stage2_sub_5_q"};
  sc_core::sc_signal<sc_dt::sc_int<9>> stage2_sub_6_q{"stage2_sub_6_q"};
  sc_core::sc_signal<sc_dt::sc_int<10>> stage2_add_7_q{"stage2_add_7_q"};
  sc_core::sc_signal<sc_dt::sc_int<10>> stage2_add_8_q{"stage2_add_8_q"};
  sc_core::sc_signal<sc_dt::sc_int<10>> stage2_sub_9_q{"stage2_sub_9_q"};
  sc_core::sc_signal<bool> stage2_valid_q{"stage2_valid_q"};

  sc_core::sc_signal<sc_dt::sc_int<11>> stage3_add_10{"stage3_add_10"};
  sc_core::sc_signal<sc_dt::sc_int<11>> stage3_sub_11{"stage3_sub_11"};
  sc_core::sc_signal<sc_dt::sc_int<9>> stage3_sub_4_q{"stage3_sub_4_q"};
  sc_core::sc_signal<sc_dt::sc_int<9>> stage3_sub_5_q{"stage3_sub_5_q"};
  sc_core::sc_signal<sc_dt::sc_int<9>> stage3_sub_6_q{"stage3_sub_6_q"};
  sc_core::sc_signal<sc_dt::sc_int<10>> stage3_sub_9_q{"stage3_sub_9_q"};
  sc_core::sc_signal<sc_dt::sc_int<11>> stage3_add_10_q{"stage3_add_10_q"};
  sc_core::sc_signal<sc_dt::sc_int<11>> stage3_sub_11_q{"stage3_sub_11_q"};
  sc_core::sc_signal<bool> stage3_valid_q{"stage3_valid_q"};

  pruned_mrdct_parts::Register8 stage0_x0_q_cell{"stage0_x0_q_cell"};
  pruned_mrdct_parts::Register8 stage0_x1_q_cell{"stage0_x1_q_cell"};
  pruned_mrdct_parts::Register8 stage0_x2_q_cell{"stage0_x2_q_cell"};
  pruned_mrdct_parts::Register8 stage0_x3_q_cell{"stage0_x3_q_cell"};
  pruned_mrdct_parts::Register8 stage0_x4_q_cell{"stage0_x4_q_cell"};
  pruned_mrdct_parts::Register8 stage0_x5_q_cell{"stage0_x5_q_cell"};
  pruned_mrdct_parts::Register8 stage0_x6_q_cell{"stage0_x6_q_cell"};
  pruned_mrdct_parts::Register8 stage0_x7_q_cell{"stage0_x7_q_cell"};
  pruned_mrdct_parts::Flag stage0_valid_q_cell{"stage0_valid_q_cell"};
  pruned_mrdct_parts::Adder9 stage1_add_0_cell{"stage1_add_0_cell"};
  pruned_mrdct_parts::Adder9 stage1_add_1_cell{"stage1_add_1_cell"};
  pruned_mrdct_parts::Adder9 stage1_add_2_cell{"stage1_add_2_cell"};
  pruned_mrdct_parts::Adder9 stage1_add_3_cell{"stage1_add_3_cell"};
  pruned_mrdct_parts::Subtractor9 stage1_sub_4_cell{"stage1_sub_4_cell"};
  pruned_mrdct_parts::Subtractor9 stage1_sub_5_cell{"stage1_sub_5_cell"};
  pruned_mrdct_parts::Subtractor9 stage1_sub_6_cell{"stage1_sub_6_cell"};
  pruned_mrdct_parts::Register9 stage1_add_0_q_cell{"stage1_add_0_q_cell"};
  pruned_mrdct_parts::Register9 stage1_add_1_q_cell{"stage1_add_1_q_cell"};
  pruned_mrdct_parts::Register9 stage1_add_2_q_cell{"stage1_add_2_q_cell"};
  pruned_mrdct_parts::Register9 stage1_add_3_q_cell{"stage1_add_3_q_cell"};
  pruned_mrdct_parts::Register9 stage1_sub_4_q_cell{"stage1_sub_4_q_cell"};
  pruned_mrdct_parts::Register9 stage1_sub_5_q_cell{"stage1_sub_5_q_cell"};
  pruned_mrdct_parts::Register9 stage1_sub_6_q_cell{"stage1_sub_6_q_cell"};
  pruned_mrdct_parts::Flag stage1_valid_q_cell{"stage1_valid_q_cell"};
  pruned_mrdct_parts::Adder10 stage2_add_7_cell{"stage2_add_7_cell"};
  pruned_mrdct_parts::Adder10 stage2_add_8_cell{"stage2_add_8_cell"};
  pruned_mrdct_parts::Subtractor10 stage2_sub_9_cell{"stage2_sub_9_cell"};
  pruned_mrdct_parts::Register9 stage2_sub_4_q_cell{"stage2_sub_4_q_cell"};
  pruned_mrdct_parts::Register9 stage2_sub_5_q_cell{"stage2_sub_5_q_cell"};
  pruned_mrdct_parts::Register9 stage2_sub_6_q_cell{"stage2_sub_6_q_cell"};
  pruned_mrdct_parts::Register10 stage2_add_7_q_cell{"stage2_add_7_q_cell"};
  pruned_mrdct_parts::Register10 stage2_add_8_q_cell{"stage2_add_8_q_cell"};
  pruned_mrdct_parts::Register10 stage2_sub_9_q_cell{"stage2_sub_9_q_cell"};
  pruned_mrdct_parts::Flag stage2_valid_q_cell{"stage2_valid_q_cell"};
  pruned_mrdct_parts::Adder11 stage3_add_10_cell{"stage3_add_10_cell"};
  pruned_mrdct_parts::Subtractor11 stage3_sub_11_cell{"stage3_sub_11_cell"};
  pruned_mrdct_parts::Register9 stage3_sub_4_q_cell{"stage3_sub_4_q_cell"};
  pruned_mrdct_parts::Register9 stage3_sub_5_q_cell{"stage3_sub_5_q_cell"};
  pruned_mrdct_parts::Register9 stage3_sub_6_q_cell{"stage3_sub_6_q_cell"};
  pruned_mrdct_parts::Register10 stage3_sub_9_q_cell{"stage3_sub_9_q_cell"};
  pruned_mrdct_parts::Register11 stage3_add_10_q_cell{"stage3_add_10_q_cell"};
  pruned_mrdct_parts::Register11 stage3_sub_11_q_cell{"stage3_sub_11_q_cell"};
  pruned_mrdct_parts::Flag stage3_valid_q_cell{"stage3_valid_q_cell"};
  pruned_mrdct_parts::Wire out_valid_cell{"out_valid_cell"};
  pruned_mrdct_parts::Wire11 y0_cell{"y0_cell"};
  pruned_mrdct_parts::Wire9 y1_cell{"y1_cell"};
  pruned_mrdct_parts::Wire10 y2_cell{"y2_cell"};
  pruned_mrdct_parts::Wire9 y3_cell{"y3_cell"};
  pruned_mrdct_parts::Wire11 y4_cell{"y4_cell"};
  pruned_mrdct_parts::Wire9 y5_cell{"y5_cell"};

  explicit pruned_mrdct(const sc_core::sc_module_name& name) : sc_core::sc_module(name) {
    // ports
    out_valid_cell.in0(stage3_valid_q); out_valid_cell.out(out_valid);
    y0_cell.in0(stage3_add_10_q); y0_cell.out(y0);
    y1_cell.in0(stage3_sub_4_q); y1_cell.out(y1);
    y2_cell.in0(stage3_sub_9_q); y2_cell.out(y2);
    y3_cell.in0(stage3_sub_6_q); y3_cell.out(y3);
    y4_cell.in0(stage3_sub_11_q); y4_cell.out(y4);
    y5_cell.in0(stage3_sub_5_q); y5_cell.out(y5);
    // stage0
    stage0_x0_q_cell.clk(clk); stage0_x0_q_cell.in0(x0); stage0_x0_q_cell.out(stage0_x0_q);
    stage0_x1_q_cell.clk(clk); stage0_x1_q_cell.in0(x1); stage0_x1_q_cell.out(stage0_x1_q);
    stage0_x2_q_cell.clk(clk); stage0_x2_q_cell.in0(x2); stage0_x2_q_cell.out(stage0_x2_q);
    stage0_x3_q_cell.clk(clk); stage0_x3_q_cell.in0(x3); stage0_x3_q_cell.out(stage0_x3_q);
    stage0_x4_q_cell.clk(clk); stage0_x4_q_cell.in0(x4); stage0_x4_q_cell.out(stage0_x4_q);
    stage0_x5_q_cell.clk(clk); stage0_x5_q_cell.in0(x5); stage0_x5_q_cell.out(stage0_x5_q);
    stage0_x6_q_cell.clk(clk); stage0_x6_q_cell.in0(x6); stage0_x6_q_cell.out(stage0_x6_q);
    stage0_x7_q_cell.clk(clk); stage0_x7_q_cell.in0(x7); stage0_x7_q_cell.out(stage0_x7_q);
    stage0_valid_q_cell.clk(clk); stage0_valid_q_cell.reset(rst); stage0_valid_q_cell.in0(in_valid); stage0_valid_q_cell.out(stage0_valid_q);
    // stage1
    stage1_add_0_cell.in0(stage0_x0_q); stage1_add_0_cell.in1(stage0_x7_q); stage1_add_0_cell.out(stage1_add_0);
    stage1_add_1_cell.in0(stage0_x1_q); stage1_add_1_cell.in1(stage0_x6_q); stage1_add_1_cell.out(stage1_add_1);
    stage1_add_2_cell.in0(stage0_x2_q); stage1_add_2_cell.in1(stage0_x5_q); stage1_add_2_cell.out(stage1_add_2);
    stage1_add_3_cell.in0(stage0_x3_q); stage1_add_3_cell.in1(stage0_x4_q); stage1_add_3_cell.out(stage1_add_3);
    stage1_sub_4_cell.in0(stage0_x0_q); stage1_sub_4_cell.in1(stage0_x7_q); stage1_sub_4_cell.out(stage1_sub_4);
    stage1_sub_5_cell.in0(stage0_x6_q); stage1_sub_5_cell.in1(stage0_x1_q); stage1_sub_5_cell.out(stage1_sub_5);
    stage1_sub_6_cell.in0(stage0_x5_q); stage1_sub_6_cell.in1(stage0_x2_q); stage1_sub_6_cell.out(stage1_sub_6);
    stage1_add_0_q_cell.clk(clk); stage1_add_0_q_cell.in0(stage1_add_0); stage1_add_0_q_cell.out(stage1_add_0_q);
    stage1_add_1_q_cell.clk(clk); stage1_add_1_q_cell.in0(stage1_add_1); stage1_add_1_q_cell.out(stage1_add_1_q);
    stage1_add_2_q_cell.clk(clk); stage1_add_2_q_cell.in0(stage1_add_2); stage1_add_2_q_cell.out(stage1_add_2_q);
    stage1_add_3_q_cell.clk(clk); stage1_add_3_q_cell.in0(stage1_add_3); stage1_add_3_q_cell.out(stage1_add_3_q);
    stage1_sub_4_q_cell.clk(clk); stage1_sub_4_q_cell.in0(stage1_sub_4); stage1_sub_4_q_cell.out(stage1_sub_4_q);
    stage1_sub_5_q_cell.clk(clk); stage1_sub_5_q_cell.in0(stage1_sub_5); stage1_sub_5_q_cell.out(stage1_sub_5_q);
    stage1_sub_6_q_cell.clk(clk); stage1_sub_6_q_cell.in0(stage1_sub_6); stage1_sub_6_q_cell.out(stage1_sub_6_q);
    stage1_valid_q_cell.clk(clk); stage1_valid_q_cell.reset(rst); stage1_valid_q_cell.in0(stage0_valid_q); stage1_valid_q_cell.out(stage1_valid_q);
    // stage2
    stage2_add_7_cell.in0(stage1_add_0_q); stage2_add_7_cell.in1(stage1_add_3_q); stage2_add_7_cell.out(stage2_add_7);
    stage2_add_8_cell.in0(stage1_add_1_q); stage2_add_8_cell.in1(stage1_add_2_q); stage2_add_8_cell.out(stage2_add_8);
    stage2_sub_9_cell.in0(stage1_add_0_q); stage2_sub_9_cell.in1(stage1_add_3_q); stage2_sub_9_cell.out(stage2_sub_9);
    stage2_sub_4_q_cell.clk(clk); stage2_sub_4_q_cell.in0(stage1_sub_4_q); stage2_sub_4_q_cell.out(stage2_sub_4_q);
    stage2_sub_5_q_cell.clk(clk); stage2_sub_5_q_cell.in0(stage1_sub_5_q); stage2_sub_5_q_cell.out(stage2_sub_5_q);
    stage2_sub_6_q_cell.clk(clk); stage2_sub_6_q_cell.in0(stage1_sub_6_q); stage2_sub_6_q_cell.out(stage2_sub_6_q);
    stage2_add_7_q_cell.clk(clk); stage2_add_7_q_cell.in0(stage2_add_7); stage2_add_7_q_cell.out(stage2_add_7_q);
    stage2_add_8_q_cell.clk(clk); stage2_add_8_q_cell.in0(stage2_add_8); stage2_add_8_q_cell.out(stage2_add_8_q);
    stage2_sub_9_q_cell.clk(clk); stage2_sub_9_q_cell.in0(stage2_sub_9); stage2_sub_9_q_cell.out(stage2_sub_9_q);
    stage2_valid_q_cell.clk(clk); stage2_valid_q_cell.reset(rst); stage2_valid_q_cell.in0(stage1_valid_q); stage2_valid_q_cell.out(stage2_valid_q);
    // stage3
    stage3_add_10_cell.in0(stage2_add_7_q); stage3_add_10_cell.in1(stage2_add_8_q); stage3_add_10_cell.out(stage3_add_10);
    stage3_sub_11_cell.in0(stage2_add_7_q); stage3_sub_11_cell.in1(stage2_add_8_q); stage3_sub_11_cell.out(stage3_sub_11);
    stage3_sub_4_q_cell.clk(clk); stage3_sub_4_q_cell.in0(stage2_sub_4_q); stage3_sub_4_q_cell.out(stage3_sub_4_q);
    stage3_sub_5_q_cell.clk(clk); stage3_sub_5_q_cell.in0(stage2_sub_5_q); stage3_sub_5_q_cell.out(stage3_sub_5_q);
    stage3_sub_6_q_cell.clk(clk); stage3_sub_6_q_cell.in0(stage2_sub_6_q); stage3_sub_6_q_cell.out(stage3_sub_6_q);
    stage3_sub_9_q_cell.clk(clk); stage3_sub_9_q_cell.in0(stage2_sub_9_q); stage3_sub_9_q_cell.out(stage3_sub_9_q);
    stage3_add_10_q_cell.clk(clk); stage3_add_10_q_cell.in0(stage3_add_10); stage3_add_10_q_cell.out(stage3_add_10_q);
    stage3_sub_11_q_cell.clk(clk); stage3_sub_11_q_cell.in0(stage3_sub_11); stage3_sub_11_q_cell.out(stage3_sub_11_q);
    stage3_valid_q_cell.clk(clk); stage3_valid_q_cell.reset(rst); stage3_valid_q_cell.in0(stage2_valid_q); stage3_valid_q_cell.out(stage3_valid_q);
  }
};

#endif
