#pragma once

#include <stdexcept>
#include <string>

namespace freshet {

// Reaches JavaScript as a FreshetError with the same code.
class Error : public std::runtime_error {
 public:
  Error(const char* code, const std::string& message) : std::runtime_error(message), code_(code) {}
  const char* code() const { return code_; }

 private:
  const char* code_;
};

inline Error invalidArgument(const std::string& name, const std::string& expected) {
  return {"INVALID_ARGUMENT", name + ": expected " + expected};
}

}  // namespace freshet
