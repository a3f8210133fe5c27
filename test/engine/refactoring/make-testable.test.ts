import { testFixtures } from "../../support/fixtures";

testFixtures("make-testable");
