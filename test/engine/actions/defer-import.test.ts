import { testFixtures } from "../../support/fixtures";

testFixtures("defer-import");
