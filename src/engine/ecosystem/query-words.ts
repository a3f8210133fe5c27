// The words in which database and HTTP libraries say how a request is made, rather than what it is for.

/** Verbs that say how a library is used, and not what for. */
export const mechanics =
  /^(query|request|execute|exec|transaction|multi|pipeline|batch|send|call|run|raw|prepare|fetch|select|find)$/;

/** Steps of a path that say nothing of what is done. */
export const fillers = /^(rest|api|v\d+|query|beta|default|\$?client)$/;

/** Calls that send a request off. */
export const finishers = /^(execute\w*|exec|run|promise|lean|toArray|returning|prepare|send|then)$/;

/** Calls whose first argument says what the request is about. */
export const selectors =
  /^(collection|getRepository|table|model|from|into|bucket|db|doc|ref|file|index|createQueryBuilder)$/;

/** Words after a verb that are not its object, as in `findMany`. */
export const modifiers = /^(Many|One|Unique|First|All|From|Into|Table|Or|Throw|Fail|And|By|For|Distinct)$/;
