import { testFixtures } from "../../support/fixtures";

testFixtures("invert-dependency");
