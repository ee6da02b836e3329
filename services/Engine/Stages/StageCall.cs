using System.Linq.Expressions;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using QuakePipeline.Store;

namespace QuakePipeline.Engine;

/// <summary>
/// One operation of one stage on some batches. Its hash is its task's key, which is all that incremental runs rest on.
/// </summary>
internal sealed record StageCall(
    StageRole Role,
    string Stage,
    string Version,
    string Code,
    string Operation,
    CallArgument[] Arguments)
{
    /// <summary>A list of no more shards is loaded whole, even for a stage that reads it in order.</summary>
    public const int MostBatchesAtOnce = 32;

    /// <summary>The stage's own settings, encoded as a batch is.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public byte[]? Settings { get; init; }

    public static StageCall Parse(string json) => JsonSerializer.Deserialize<StageCall>(json)!;

    /// <summary>Takes apart a call written as <c>stage =&gt; stage.Operation(batch.Input, settings)</c>.</summary>
    /// <returns>With the batches made from the arguments that were not stored ones.</returns>
    public static (StageCall Call, List<Batch> NewArguments) From(LoadedStage stage, LambdaExpression operation)
    {
        var invocation = (MethodCallExpression)operation.Body;
        var made = new List<Batch>();
        CallArgument[] arguments = [.. invocation.Arguments.Zip(invocation.Method.GetParameters(), ArgumentOf)];
        var call = new StageCall(
            stage.Role, stage.Stage.Name, stage.Stage.Version, stage.Code, invocation.Method.Name, arguments);
        return (call with { Settings = stage.Settings }, made);

        CallArgument ArgumentOf(Expression argument, ParameterInfo parameter)
        {
            switch (argument)
            {
                case MemberExpression { Member.Name: nameof(Stored<>.Input), Expression: { } owner }
                    when owner.Type.IsAssignableTo(typeof(Stored)):
                    return new([((Stored)Evaluate(owner)!).Hash], IsList: false);
                case MethodCallExpression list when list.Method.DeclaringType == typeof(StoredBatches):
                    var batches = (IEnumerable<Stored>)Evaluate(list.Arguments[0])!;
                    string[] hashes = [.. batches.Select(batch => batch.Hash)];
                    var isInTurn = list.Method.Name == nameof(StoredBatches.InTurn) && hashes.Length > MostBatchesAtOnce;
                    return new(hashes, IsList: true) { IsInTurn = isInTurn };
                default:
                    made.Add(Batch.Of(Evaluate(argument), parameter.ParameterType, tables: _ => []));
                    return new([made[^1].Hash], IsList: false);
            }
        }
    }

    public string ToJson() => JsonSerializer.Serialize(this);

    public string Key() => Batch.HashOf(ToJson());

    public MethodInfo Method() => Role.Contract().GetMethod(Operation)!;

    public async Task<object?[]> LoadArgumentsAsync(BatchStore store, CancellationToken cancellation)
    {
        var values = new List<object?>();
        foreach (var (argument, parameter) in Arguments.Zip(Method().GetParameters()))
        {
            var type = argument.IsList ? parameter.ParameterType.GenericTypeArguments[0] : parameter.ParameterType;
            if (argument.IsInTurn)
            {
                var list = typeof(BatchesInTurn<>).MakeGenericType(type);
                values.Add(Activator.CreateInstance(list, store, argument.Hashes, cancellation));
                continue;
            }

            var items = Array.CreateInstance(type, argument.Hashes.Length);
            for (var i = 0; i < items.Length; i++)
            {
                items.SetValue(await store.GetAsync(argument.Hashes[i], type, cancellation), i);
            }

            values.Add(argument.IsList ? items : items.GetValue(0));
        }

        return [.. values];
    }

    private static object? Evaluate(Expression expression) =>
        expression switch
        {
            ConstantExpression constant => constant.Value,
            MemberExpression { Member: FieldInfo field, Expression: { } owner } => field.GetValue(Evaluate(owner)),
            MemberExpression { Member: PropertyInfo property, Expression: { } owner } => property.GetValue(Evaluate(owner)),
            _ => Expression.Lambda<Func<object?>>(Expression.Convert(expression, typeof(object)))
                .Compile(preferInterpretation: true)(),
        };
}

internal sealed record CallArgument(string[] Hashes, bool IsList)
{
    /// <summary>The stage gets them as <see cref="BatchesInTurn{T}"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsInTurn { get; init; }
}
