#pragma once

#include <string>
#include <vector>

#include "models/support/json.h"
#include "tools/study/listing.h"

namespace dctsim {

std::string listing_text(const std::vector<Listing>& listings);
Json listing_json(const std::vector<Listing>& listings);

}  // namespace dctsim
