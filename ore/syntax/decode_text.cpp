#include <iconv.h>
#include <algorithm>
#include <array>
#include <memory>

#include <oremod/ore/syntax/expression.hpp>

namespace oremod::detail {
namespace {

using namespace std::string_view_literals;

/// The encoding that a byte-order mark, or else the zero bytes of ASCII text, give away.
const char* encoding_of(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  if (bytes.substr(std::min<std::size_t>(1, bytes.size())).starts_with("\0\0\0"sv))
    return "UTF-32LE";
  const std::size_t zero = bytes.find('\0');
  if (zero >= 16 || bytes.size() % 2 != 0) return nullptr;
  return zero % 2 == 0 ? "UTF-16BE" : "UTF-16LE";
}

std::string to_utf8(std::string bytes, const char* encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    throw Unsupported(std::string("this system cannot read ") + encoding +
                      "; save the file as UTF-8");
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string text(2 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  if (iconv(converter.get(), &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1)) {
    throw InputError(std::string("the input looks like ") + encoding + ", but byte " +
                     std::to_string(bytes.size() - in_left + 1) + " is not valid there");
  }
  text.resize(text.size() - out_left);
  return text;
}

}  // namespace

std::string decode_text(std::string_view bytes) {
  const char* encoding = encoding_of(bytes);
  const std::string utf8 =
      encoding != nullptr ? to_utf8(std::string(bytes), encoding) : std::string(bytes);
  std::string_view rest = utf8;
  while (rest.starts_with("\xEF\xBB\xBF")) rest.remove_prefix(3);
  if (rest.ends_with('\x1A')) rest.remove_suffix(1);  // DOS's end-of-file mark
  std::string text;
  text.reserve(rest.size());
  for (std::size_t i = 0; i < rest.size(); ++i) {
    if (rest[i] != '\r') {
      text += rest[i];
    } else if (!rest.substr(i + 1).starts_with('\n')) {
      text += '\n';
    }
  }
  return text;
}

}  // namespace oremod::detail
