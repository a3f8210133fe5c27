import { testFixtures } from "../../support/fixtures";

testFixtures("move-declaration");
