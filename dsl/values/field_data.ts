// The arithmetic of a user's field, which is worked out when it is first needed.
import { InputError } from "../../lib/errors.ts";
import { factorRational } from "../../lib/arith/factor_rational.ts";
import { bitLength } from "../../lib/arith/integer.ts";
import { primitiveMultiple } from "../../lib/arith/rational.ts";
import { Algebra, type Element } from "../../lib/field/algebra.ts";
import { type NumberField, numberField } from "../../lib/field/number_field.ts";
import type { PrimeIdeal } from "../../lib/field/prime_ideal.ts";
import { isPrime } from "../../lib/arith/primality.ts";
import { within } from "../limits.ts";
import type { Session } from "../session.ts";
import { RATIONALS, toInteger, type UserField } from "./scalar.ts";
import { Item, type Value } from "./value.ts";

/** The fields whose product is an etale algebra, each with the projection onto it. */
export function components(
  field: UserField,
  session: Session,
): { algebra: Algebra; project: (a: Element) => Element }[] {
  return session.remember(field, "components", () =>
    factorRational(field.polynomial, session.ctx).map(([g]) => {
      const algebra = Algebra.ofPolynomial(g);
      return { algebra, project: field.algebra.mapTo(algebra, algebra.generator) };
    }));
}

/** Refuses an etale algebra that is not a field. */
export function requireField(field: UserField, session: Session): void {
  if (components(field, session).length > 1) {
    throw new InputError(`this needs a field, but the polynomial of ${field.show()} is reducible`);
  }
}

/** A user's field with its ring of integers, and the isomorphisms between the two. */
export interface Maximal {
  readonly field: NumberField;
  to(a: Element): Element;
  from(a: Element): Element;
}

/** The ring of integers of a user's field. */
export function maximal(user: UserField, session: Session): Maximal {
  requireField(user, session);
  return session.remember(user, "maximal", () => {
    const { field, root } = numberField(primitiveMultiple(user.polynomial), undefined, session.ctx);
    const inRoot = new Algebra(field.order, root);
    return { field, to: user.algebra.mapTo(field, root), from: inRoot.mapTo(user.algebra, user.algebra.generator) };
  });
}

/** The prime number that a value must be. */
export function toPrime(value: Value): bigint {
  const p = toInteger(value, "a prime number");
  within("primeBits", bitLength(p));
  if (!isPrime(p)) throw new InputError(`${p} is not a prime number`);
  return p;
}

/** A prime ideal of a user's field. */
export class PrimeValue extends Item {
  readonly kind = "a prime ideal";

  constructor(readonly field: UserField, readonly ideal: PrimeIdeal) {
    super();
  }
  show(session: Session): string {
    if (this.field === RATIONALS) return `${this.ideal.p}`;
    const generator = this.field.wrap(maximal(this.field, session).from({ num: this.ideal.generator, den: 1n })).show();
    return `prime(${
      session.nameOf((value) => value === this.field) ?? this.field.show()
    }, ${this.ideal.p}, ${generator})`;
  }
  override equals(other: Value): boolean | undefined {
    if (other instanceof PrimeValue) return other.ideal === this.ideal;
    return this.field === RATIONALS ? toInteger(other) === this.ideal.p : undefined;
  }
}

/** The prime of a field that a value stands for: a prime ideal, or a prime number with one ideal above it. */
export function toPrimeIdeal(value: Value, field: UserField, session: Session): PrimeIdeal {
  if (value instanceof PrimeValue) {
    if (value.field !== field) {
      throw new InputError(`this prime belongs to ${value.field.show()}, not to ${field.show()}`);
    }
    return value.ideal;
  }
  const p = toPrime(value);
  const primes = maximal(field, session).field.primesAbove(p, session.ctx);
  if (primes.length > 1) {
    throw new InputError(
      `there are ${primes.length} primes above ${p} in ${field.show()}: choose one from primes_above`,
    );
  }
  return primes[0];
}
