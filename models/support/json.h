#pragma once

#include <functional>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>

namespace dctsim {

using Json = nlohmann::ordered_json;

/// A document and a newline. Bytes that are not UTF-8 become U+FFFD. An indent of -1 gives one
/// line.
std::string json_text(const Json& json, int indent = 2);

/// Sees each object in a list at the top of a document, with the list's key. It returns true to
/// take the object, which then stays out of the document.
using ItemTaker = std::function<bool(const std::string& key, const Json& item)>;

/// Throws an Error that names `origin` and the line.
Json parse_json(std::string_view text, const std::string& origin, const ItemTaker& take = {});

}  // namespace dctsim
