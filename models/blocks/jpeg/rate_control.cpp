#include "models/blocks/control/counter.h"
#include "models/blocks/control/tables.h"
#include "models/blocks/jpeg/parts.h"

namespace dctsim::jpeg {
namespace {

/// What a frame's demand says of its table.
struct Verdict {
  Signal is_over;
  Signal load;
  Signal is_cut;
};

Verdict add_demand(Builder& builder, const ByteBudget& budget, const FrameState& frame,
                   const ScanControl& scan) {
  static_assert(ByteBudget::kByteDemand == 4 && ByteBudget::kSymbolDemand == 3);
  const Signal drops = builder.delayed("drops_q", scan.drops_symbol);
  const Signal demand = builder.reg("demand", {budget.demand_bits});
  const Signal next = demand + concat({scan.gives_byte, drops, drops});
  builder.drive(demand, choose(frame.is_open, next, budget.first_demand));
  const Signal is_cut = builder.reg("is_cut");
  builder.drive(is_cut, frame.is_open & (is_cut | drops));
  return {builder.named("is_over", (demand >> budget.fitting_bits) != 0),
          demand.slice(budget.fitting_bits - ByteBudget::kLoadBits, ByteBudget::kLoadBits), is_cut};
}

/// A frame that is over makes the next coarser, and a light one makes it finer. So that a still
/// scene does not swing, the load after a step to coarser is a limit, which a frame must be under
/// to step back. Only a very light frame sets none, since the scene may have changed with it.
TableChoice add_rate_loop(Builder& builder, const EncoderPlan& plan, const FrameState& frame,
                          const Signal& finest, const ScanControl& scan) {
  const ByteBudget budget = plan_budget(plan);
  const auto [is_over, load, is_cut] = add_demand(builder, budget, frame, scan);
  const Signal table = builder.reg("table", count_format(plan.tables()), 0);
  const auto is_under = [&, load = load](const std::vector<int>& loads) {
    return load < tabulate(
                      table, plan.tables(), [&](int number) { return loads[number]; });
  };
  const Signal limit = builder.reg("limit", {ByteBudget::kLoadBits}, ByteBudget::kHighestLoad);
  const Signal went_coarser = builder.reg("went_coarser", {}, 0);
  const Signal went_finer = builder.reg("went_finer", {}, 0);
  const Signal failed_try = builder.reg("failed_try", {}, 0);
  const Signal pace = builder.reg("pace", count_format(ByteBudget::kPaces), 0);
  const Signal has_finer = finest < table;
  const Signal may_go_finer = add_held(builder, "may_go_finer", frame.starts, has_finer);

  const Signal is_light = choose(went_coarser, is_under(budget.finer_fits) & ~failed_try,
                                 is_under(budget.finer_may_fit) & (load < limit));
  // The demand is final while the end marker leaves, so these may take a cycle.
  const Signal goes_finer = builder.delayed("goes_finer", is_light & may_go_finer & ~is_over);
  const Signal goes_coarser = is_over & (table != plan.tables() - 1);
  const Signal judges = builder.named("judges", frame.file_ends & frame.is_whole);
  const Signal stays = ~(is_over | goes_finer);
  builder.drive_if(judges, went_coarser, goes_coarser);
  builder.drive_if(judges, went_finer, goes_finer);
  builder.drive_if(judges, failed_try, went_finer);
  const Signal looser = choose(pace == 0, 1, ByteBudget::kPaces - 1);
  builder.drive_if(judges, pace, choose(stays, choose(is_cut, looser, pace), 0));
  builder.drive_if(judges & (went_coarser | ~stays), limit,
                   choose(stays, load, ByteBudget::kHighestLoad));
  const Signal next = table + concat({goes_finer, goes_finer | goes_coarser});
  builder.drive_if(judges | (frame.starts & ~has_finer), table,
                   choose(frame.is_open, next, finest));
  return {table, pace};
}

}  // namespace

TableChoice add_table_choice(Builder& builder, const EncoderPlan& plan, const FrameState& frame,
                             const Signal& port, const ScanControl& scan) {
  const auto scope = builder.enter("tables");
  const Signal named = builder.named(
      "named", tabulate(port, 4, [&](int number) { return std::min(number, plan.tables() - 1); }));
  if (plan.max_bytes) {
    return add_rate_loop(builder, plan, frame, named, scan);
  }
  const Signal table = builder.reg("table", named.format, 0);
  builder.drive_if(frame.starts, table, named);
  return {table};
}

void add_byte_cap(Builder& builder, const ByteBudget& budget, const FrameState& frame,
                  const Signal& pace, const ScanControl& scan) {
  const auto scope = builder.enter("cap");
  const int bits = budget.credit_bits;
  const auto of_pace = [&](std::int64_t ByteBudget::Pace::*figure) {
    const auto entry = [&](int number) { return budget.paces.at(number).*figure; };
    return tabulate(pace, pace.constant() ? 1 : ByteBudget::kPaces, entry).slice(0, bits);
  };
  const Signal credit = builder.reg("credit", {bits});
  const Signal adds = builder.delayed("adds_q", scan.starts_block);
  const Signal change = select({{adds, of_pace(&ByteBudget::Pace::allowance)},
                                {scan.gives_byte, Signal(-budget.byte_cost).slice(0, bits)}});
  const Signal first = of_pace(&ByteBudget::Pace::first_credit);
  builder.drive(credit,
                choose(frame.is_open, builder.named("next_credit", credit + change), first));

  const Signal is_positive = ~credit[bits - 1];
  const int unread = std::max(0, bit_length(budget.ac_credit) - 4);
  const Signal has_enough = Signal(budget.ac_credit >> unread) <= credit >> unread;
  builder.drive(scan.allows_dc, builder.delayed("allows_dc_q", is_positive));
  builder.drive(scan.allows_ac, builder.delayed("allows_ac_q", is_positive & has_enough));
}

}  // namespace dctsim::jpeg
