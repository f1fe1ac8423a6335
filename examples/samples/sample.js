#!/usr/bin/env node
class Meter {
  #total = 1_000n;
  add(text) {
    if (text) /^[0-9/]+$/u.test(text) && this.#total++;
    return `${text}: ${`${this.#total / 2n >> 1n} of ${{ half: text?.length ?.5:1 }.half}`}`;
  }
}
<!-- as in a web page of 1995
let caf\u00e9 = 3;
while (café --> 0) console.log(new Meter().add("1/2"));
--> this line is a comment too
