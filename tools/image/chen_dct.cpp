#include "tools/image/chen_dct.h"

namespace dctsim {
namespace {

/// Stands in for a number, and only counts what is done to it.
struct Counting {
  OperationCount* count = nullptr;

  Counting operator+(const Counting& /*other*/) const {
    ++count->additions;
    return *this;
  }

  Counting operator-(const Counting& other) const { return *this + other; }

  Counting operator*(double /*constant*/) const {
    ++count->multiplications;
    return *this;
  }
};

}  // namespace

OperationCount chen_operations() {
  OperationCount count;
  std::array<Counting, 8> vector;
  vector.fill({&count});
  chen_dct(vector);
  return count;
}

}  // namespace dctsim
