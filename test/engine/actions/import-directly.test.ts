import { testFixtures } from "../../support/fixtures";

testFixtures("import-directly");
