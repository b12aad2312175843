#include "tools/image/magick.h"

#include <dlfcn.h>

#include <cstdio>

#include "models/support/fail.h"

namespace dctsim {
namespace {

void* find(void* library, const char* name) {
  void* symbol = ::dlsym(library, name);
  if (symbol == nullptr) {
    fail("{} has no function {}", DCTSIM_MAGICK_LIBRARY, name);
  }
  return symbol;
}

void* load() {
  void* library = ::dlopen(DCTSIM_MAGICK_LIBRARY, RTLD_LAZY | RTLD_LOCAL);
  if (library == nullptr) {
    fail("images need GraphicsMagick; install the package libgraphicsmagick-q16-3 ({})",
         ::dlerror());
  }
  const auto initialise =
      reinterpret_cast<decltype(&InitializeMagickEx)>(find(library, "InitializeMagickEx"));
  const auto limit =
      reinterpret_cast<decltype(&SetMagickResourceLimit)>(find(library, "SetMagickResourceLimit"));
  initialise(nullptr, MAGICK_OPT_NO_SIGNAL_HANDER, nullptr);
  limit(ThreadsResource, 1);
  limit(DiskResource, 0);
  return library;
}

}  // namespace

void* magick_symbol(const char* name) {
  static void* const library = load();
  return find(library, name);
}

Magick<ImageInfo> settings_for(const char* format) {
  Magick<ImageInfo> settings(DCTSIM_MAGICK(CloneImageInfo)(nullptr));
  std::snprintf(settings->magick, sizeof settings->magick, "%s", format);
  std::snprintf(settings->filename, sizeof settings->filename, "%s:", format);
  settings->subrange = 1;
  return settings;
}

}  // namespace dctsim
