namespace QuakePipeline.Losses;

/// <summary>
/// A row of a table, and the total that it belongs to. It is a class so that all the tables share code that is compiled ahead.
/// </summary>
internal sealed record TotalRow<TRow>(MixedTotal Total, TRow Row);
