#include "models/netlist/verifier.h"

#include <unordered_set>

#include "models/netlist/bit_wiring.h"
#include "models/support/characters.h"
#include "models/support/fail.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

class Verifier {
 public:
  explicit Verifier(const Netlist& netlist) : netlist_(netlist) {
    for (const std::string& scope : netlist.scopes()) {
      for (std::size_t end = 0; end != std::string::npos;) {
        end = scope.find('.', end + 1);
        names_.insert(exported_name(scope.substr(0, end)));
      }
    }
    names_.insert(netlist.clock);
  }

  void check(NetId net) {
    net_ = net;
    const Format& format = cell().format;
    require(format.width >= 1 && format.width <= Format::kWidest,
            "it has {} bits, and a net has 1 to {}", format.width, Format::kWidest);
    require(!cell().is_control || format.is_one_plain_bit(), "a flag must be one unsigned bit");
    check_name();
    for (const NetId source : nets_read_by(cell())) {
      check_source(source);
    }
    std::visit([this](const auto& function) { check_function(function); }, cell().function);
  }

 private:
  const Cell& cell() const { return netlist_[net_]; }
  bool exists(NetId net) const { return net >= 0 && net < netlist_.size(); }

  template <typename... Args>
  void require(bool holds, fmt::format_string<Args...> rule, Args&&... args) const {
    if (!holds) {
      fail("the netlist is wrong at the {} {}: {}", kind_name(cell()), cell().path(),
           fmt::format(rule, std::forward<Args>(args)...));
    }
  }

  /// As VHDL sees it, which is the strictest of the languages.
  static std::string exported_name(const std::string& path) { return lower_case(flat_name(path)); }

  void check_name() {
    const std::string name = exported_name(cell().path());
    require(is_ascii_letter(name[0]) && std::all_of(name.begin(), name.end(), is_word_letter) &&
                name.back() != '_' && !contains(name, "__"),
            "a name is a letter, and then letters, digits or single _ between them");
    require(names_.insert(name).second, "another cell or a scope is also exported as {}", name);
  }

  void check_source(NetId source) const {
    require(exists(source), "it reads a net that has no driver");
    require(netlist_[source].as<ClockGate>() == nullptr, "it reads a gated clock as data");
    require(netlist_[source].as<OutputPort>() == nullptr,
            "it reads the output {}; read what drives that instead", netlist_[source].name);
    const bool is_clocked = holds_state(cell()) || cell().as<ClockGate>() != nullptr;
    if (source >= net_ && !is_clocked) {
      std::vector<bool> is_seen(netlist_.size());
      const std::string loop = path_back_from(source, is_seen);
      require(loop.empty(), "it is in a loop with no register or memory: {} -> {}", loop,
              cell().path());
      require(false, "it comes before {}, which it reads", netlist_[source].path());
    }
  }

  /// The names on a way through logic alone, from the present cell to `net`; or nothing.
  std::string path_back_from(NetId net, std::vector<bool>& is_seen) const {
    if (net == net_) {
      return cell().path();
    }
    if (!exists(net) || is_seen[net] || holds_state(netlist_[net])) {
      return "";
    }
    is_seen[net] = true;
    for (const NetId source : nets_read_by(netlist_[net])) {
      if (const std::string path = path_back_from(source, is_seen); !path.empty()) {
        return path + " -> " + netlist_[net].path();
      }
    }
    return "";
  }

  void check_flag(NetId net, const char* purpose) const {
    require(net == kNoNet || netlist_[net].is_control, "its {} is not a flag", purpose);
  }

  void check_port(const BusLane& lane) const {
    require(cell().scope.empty(), "a port cannot lie in a scope");
    require(lane.bus.empty() || (lane.bits >= cell().format.width && lane.bits <= 64),
            "its lane has {} bits, and must have {} to 64", lane.bits, cell().format.width);
  }

  void check_function(const InputPort& port) const { check_port(port.lane); }

  void check_function(const OutputPort& port) const {
    check_port(port.lane);
    require(port.valid == kNoNet || netlist_[port.valid].as<OutputPort>() != nullptr,
            "its valid flag is not an output");
    check_flag(port.valid, "valid flag");
  }

  void check_function(const Adder& adder) const {
    require(!cell().is_control, "an adder's sum is a word, and not a flag");
    for (int bit = 1; !adder.carry.is_zero() && bit < cell().format.width; ++bit) {
      require(bit_of(netlist_, adder.carry, bit).is_zero(), "its carry has more than one bit");
    }
  }

  void check_function(const Operation& operation) const {
    const OpTraits traits = traits_of(operation.op);
    const int count = size_of(operation.operands);
    require(operation.op == Op::kSelect ? count % 2 == 0 : count == size_of(traits.roles),
            "'{}' cannot take {}", traits.name, counted(count, "operand"));
    require(!cell().is_control || !traits.mixes_bits, "'{}' gives a word, and not a flag",
            traits.name);
    for (int index = 0; index < count; ++index) {
      check_operand(operation, index);
    }
    const std::size_t words =
        operation.op == Op::kTable ? std::size_t{1} << operation.operands.front().width : 0;
    require(operation.table.size() == words, "its table has {} words, and must have {}",
            operation.table.size(), words);
    check_words(operation.table);
  }

  void check_words(const std::vector<std::uint64_t>& words) const {
    for (const std::uint64_t word : words) {
      require(word <= low_mask(cell().format.width), "it holds the word {}, which does not fit",
              word);
    }
  }

  void check_operand(const Operation& operation, int index) const {
    const int width = operation.operands[index].width;
    const auto require_width = [&](int least, int most) {
      require(width >= least && width <= most, "operand {} has {}, and must have {}{}", index,
              counted(width, "bit"), least == most ? "" : fmt::format("{} to ", least), most);
    };
    switch (operation.role_of(index)) {
      case Role::kWord:
        return require_width(cell().format.width, cell().format.width);
      case Role::kFlag:
        return require_width(1, 1);
      case Role::kCompared:
        require(cell().is_control, "a comparison gives a flag");
        require_width(1, Format::kWidest);
        return require_width(operation.operands[0].width, operation.operands[0].width);
      case Role::kNumber:
        return require_width(1, kWidestNumber);
    }
  }

  void check_function(const Register& reg) const {
    check_flag(reg.enable, "enable");
    check_flag(reg.reset, "reset");
    require(reg.reset_value <= low_mask(cell().format.width), "its reset value {} does not fit",
            reg.reset_value);
    if (reg.gate != kNoNet) {
      const auto* gate = exists(reg.gate) ? netlist_[reg.gate].as<ClockGate>() : nullptr;
      require(gate != nullptr && gate->enable == reg.enable, "its clock is no gate of its enable");
      require(reg.reset == kNoNet, "behind a clock gate, it would miss a reset");
    }
  }

  void check_function(const Memory& memory) const {
    require(!cell().is_control, "a memory gives a word, and not a flag");
    require(memory.words >= 2 && memory.words <= 1 << 20, "it has {} words, and may have 2 to 2^20",
            memory.words);
    require(memory.contents.empty() || size_of(memory.contents) == memory.words,
            "it has contents for {} of its {} words", memory.contents.size(), memory.words);
    check_words(memory.contents);
    require(memory.write.enable != kNoNet, "it has no write enable");
    require(!memory.is_transparent || memory.read.enable == kNoNet,
            "a transparent memory can have no read enable");
    check_flag(memory.write.enable, "write enable");
    check_flag(memory.read.enable, "read enable");
  }

  void check_function(const ClockGate& gate) const {
    require(gate.enable != kNoNet, "it has no enable");
    check_flag(gate.enable, "enable");
  }

  const Netlist& netlist_;
  NetId net_ = kNoNet;
  std::unordered_set<std::string> names_;
};

}  // namespace

void verify(const Netlist& netlist) {
  Verifier verifier(netlist);
  for (NetId net = 0; net < netlist.size(); ++net) {
    verifier.check(net);
  }
}

}  // namespace dctsim
