import { testFixtures } from "../../support/fixtures";

testFixtures("components");
