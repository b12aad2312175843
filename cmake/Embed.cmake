# Writes SOURCE, which defines dctsim::resource() for the text FILES.

set(cases "")
foreach(path IN LISTS FILES)
  cmake_path(GET path FILENAME name)
  file(READ ${path} content)
  string(APPEND cases "  if (file_name == \"${name}\") {\n"
                      "    return R\"embedded(${content})embedded\";\n  }\n")
endforeach()

file(WRITE ${SOURCE} "#include \"models/support/resources.h\"

#include <stdexcept>
#include <string>

std::string_view dctsim::resource(std::string_view file_name) {
${cases}  throw std::logic_error(\"no resource is named \" + std::string(file_name));
}
")
