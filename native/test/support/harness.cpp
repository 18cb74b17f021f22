#include "test/support/harness.h"

#include <cmath>
#include <iostream>
#include <sstream>
#include <stdexcept>
#include <utility>
#include <vector>

namespace freshet::test {
namespace {

struct Test {
  std::string file;
  const char* name;
  void (*body)();
};

std::vector<Test>& tests() {
  static std::vector<Test> enrolled;
  return enrolled;
}

std::string caseInHand;

bool passes(const Test& test) {
  caseInHand.clear();
  try {
    test.body();
  } catch (const std::exception& error) {
    std::cout << "FAILED " << test.name << "\n  " << error.what() << "\n  " << caseInHand << std::endl;
    return false;
  }
  std::cout << "ok     " << test.name << std::endl;
  return true;
}

}  // namespace

bool enrol(const char* file, const char* name, void (*body)()) {
  tests().push_back({file, name, body});
  return true;
}

void fail(const char* file, int line, const std::string& message) {
  throw std::logic_error(std::string(file) + ":" + std::to_string(line) + ": " + message);
}

void checkNear(const char* file, int line, const char* what, double found, double expected,
               double tolerance) {
  if (std::abs(found - expected) <= tolerance) return;
  std::ostringstream message;
  message.precision(17);
  message << what << " is " << found << ", expected " << expected;
  message.precision(2);
  message << " within " << tolerance << ", off by " << found - expected;
  fail(file, line, message.str());
}

void during(std::string description) { caseInHand = std::move(description); }

}  // namespace freshet::test

// Runs the tests whose file's path ends in the argument, or all of them.
int main(int count, char** arguments) {
  int passed = 0;
  int failed = 0;
  for (const auto& test : freshet::test::tests()) {
    if (count < 2 || test.file.ends_with(arguments[1])) (freshet::test::passes(test) ? passed : failed)++;
  }
  std::cout << passed << " passed, " << failed << " failed\n";
  return passed > 0 && failed == 0 ? 0 : 1;
}
