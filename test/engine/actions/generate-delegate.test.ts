import { testFixtures } from "../../support/fixtures";

testFixtures("generate-delegate");
