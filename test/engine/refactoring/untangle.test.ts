import { testFixtures } from "../../support/fixtures";

testFixtures("untangle");
