#include "tools/report/page.h"

#include "models/support/resources.h"
#include "models/support/text.h"

namespace dctsim {

std::string page_html(const std::string& title, const std::string& body,
                      const std::vector<std::string>& scripts, const std::string& data) {
  const auto text = [](const std::string& file) { return std::string(resource(file)); };
  std::string script = text("elements.js") + text("plot.js");
  for (const std::string& file : scripts) {
    script += text(file);
  }
  // With no `<` left in it, the data cannot end its script element.
  return filled(text("page.html"), {{"TITLE", replaced(replaced(title, "&", "&amp;"), "<", "&lt;")},
                                    {"STYLE", text("page.css")},
                                    {"BODY", text(body)},
                                    {"SCRIPT", script},
                                    {"DATA", replaced(data, "<", "\\u003c")}});
}

}  // namespace dctsim
