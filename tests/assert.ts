// The assertions of @std/assert that the tests use, with the same names and signatures, over node:assert.
import nodeAssert from "node:assert";

export function assert(expression, message = "expected a true value") {
  nodeAssert.ok(expression, message);
}

export function assertEquals(actual, expected, message?) {
  nodeAssert.deepStrictEqual(
    actual,
    expected,
    ...message === undefined ? [] : [new Error(`${message}: ${Deno.inspect(actual)} is not ${Deno.inspect(expected)}`)],
  );
}

export function assertMatch(actual, expected, message?) {
  assert(expected.test(actual), message ?? `${JSON.stringify(actual)} does not match ${expected}`);
}

export function assertStringIncludes(actual, expected, message?) {
  assert(actual.includes(expected), message ?? `${JSON.stringify(actual)} lacks ${JSON.stringify(expected)}`);
}

export function assertThrows(fn, errorClass?, messageIncludes?) {
  try {
    fn();
  } catch (error) {
    if (errorClass && !(error instanceof errorClass)) throw error;
    if (messageIncludes) assertStringIncludes(error.message, messageIncludes);
    return error;
  }
  nodeAssert.fail("expected an error");
}
