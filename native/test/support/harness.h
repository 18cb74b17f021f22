#pragma once

// TEST("what holds") { CHECK(...); } is all there is to a test. A failed check ends its test.

#include <string>

namespace freshet::test {

bool enrol(const char* file, const char* name, void (*body)());
[[noreturn]] void fail(const char* file, int line, const std::string& message);
void checkNear(const char* file, int line, const char* what, double found, double expected, double tolerance);

// Names the case in hand, should a check fail before the next call.
void during(std::string description);

template <class Exception, class Action>
bool throws(Action action) {
  try {
    action();
  } catch (const Exception&) {
    return true;
  }
  return false;
}

}  // namespace freshet::test

#define FRESHET_JOIN_NOW(a, b) a##b
#define FRESHET_JOIN(a, b) FRESHET_JOIN_NOW(a, b)

#define TEST(name)                                                        \
  static void FRESHET_JOIN(body, __LINE__)();                             \
  [[maybe_unused]] static const bool FRESHET_JOIN(enrolled, __LINE__) =   \
      freshet::test::enrol(__FILE__, name, FRESHET_JOIN(body, __LINE__)); \
  static void FRESHET_JOIN(body, __LINE__)()

#define CHECK(...) ((__VA_ARGS__) ? void() : freshet::test::fail(__FILE__, __LINE__, #__VA_ARGS__))

// The tolerance is absolute. NaN is near nothing.
#define CHECK_NEAR(found, expected, tolerance) \
  freshet::test::checkNear(__FILE__, __LINE__, #found, found, expected, tolerance)
