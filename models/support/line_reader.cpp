#include "models/support/line_reader.h"

#include <algorithm>
#include <cerrno>

#include "models/support/fail.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kChunk = 1 << 16;

/// The wide encoding that a file's first bytes show, or null.
const char* wide_encoding(std::string_view start) {
  if (starts_with(start, "\xff\xfe\0\0"sv) || starts_with(start, "\0\0\xfe\xff"sv)) {
    return "UTF-32";
  }
  if (starts_with(start, "\xff\xfe") || starts_with(start, "\xfe\xff")) {
    return "UTF-16";
  }
  if (start.size() < 4 || (start[0] == 0) == (start[1] == 0)) {
    return nullptr;
  }
  return start[0] == 0 ? "UTF-16BE" : "UTF-16LE";
}

}  // namespace

LineReader::LineReader(std::unique_ptr<InputFile> file) : file_(std::move(file)) {
  if (const char* encoding = wide_encoding(file_->peek(4))) {
    iconv_t decoder = ::iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(decoder) == -1) {
      fail("{} is in {}, which this system cannot decode; save it as UTF-8", name(), encoding);
    }
    decoder_ = decoder;
  }
}

LineReader::~LineReader() {
  if (decoder_) {
    ::iconv_close(*decoder_);
  }
}

std::optional<std::string_view> LineReader::next() {
  for (bool more = true;; more = refill()) {
    const std::string_view rest = buffered();
    const auto ends_line = [](char letter) { return letter == '\n' || letter == '\r'; };
    const std::size_t length = std::find_if(rest.begin(), rest.end(), ends_line) - rest.begin();
    if (length > kLongestLine) {
      fail("{}, line {}: the line is longer than the limit of 1 MiB", name(), line_number_ + 1);
    }
    const std::string_view ending = rest.substr(length, 2);
    if (more && (ending.empty() || ending == "\r")) {
      continue;
    }
    if (rest.empty()) {
      return std::nullopt;
    }
    if (contains(rest.substr(0, length), "\0"sv)) {
      fail("{}, line {}: this is not a text file", name(), line_number_ + 1);
    }
    skip_line(length + (ending == "\r\n" ? 2 : std::min<std::size_t>(ending.size(), 1)));
    return rest.substr(0, length);
  }
}

std::vector<std::string> LineReader::look_ahead() {
  while (buffered().size() < kChunk && refill()) {
  }
  std::vector<std::string> lines = words_in(buffered(), "\r\n");
  if (buffered().size() >= kChunk && lines.size() > 1) {
    lines.pop_back();
  }
  return lines;
}

bool LineReader::refill() {
  bytes_used_ += position_;
  if (most_mib_ && bytes_used_ > *most_mib_ << 20) {
    fail("{} is larger than the limit of {} MiB", name(), *most_mib_);
  }
  text_.erase(0, position_);
  position_ = 0;
  if (!decoder_) {
    return file_->append_to(text_, kChunk);
  }
  const bool more = file_->append_to(undecoded_, kChunk);
  decode();
  if (!more && !undecoded_.empty()) {
    fail("{} ends in the middle of a character", name());
  }
  return more;
}

void LineReader::decode() {
  std::string decoded(2 * undecoded_.size() + 4, '\0');
  char* from = undecoded_.data();
  char* to = decoded.data();
  std::size_t from_left = undecoded_.size();
  std::size_t to_left = decoded.size();
  const std::size_t result = ::iconv(*decoder_, &from, &from_left, &to, &to_left);
  if (result == static_cast<std::size_t>(-1) && errno != EINVAL) {
    fail("{} is not a text file: it starts like UTF-16 or UTF-32, but does not decode", name());
  }
  text_.append(decoded.data(), to);
  undecoded_.erase(0, undecoded_.size() - from_left);
}

}  // namespace dctsim
