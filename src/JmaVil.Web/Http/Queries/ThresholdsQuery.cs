using JmaVil.Core.Radar.Products;

namespace JmaVil.Web.Http.Queries;

/// <summary>The values that an answer sorts cells by, in the order given; null if the request names none.</summary>
internal sealed record ThresholdsQuery(double[]? Given) : IQuery<ThresholdsQuery>
{
    private const int MaxCount = 50;

    private static readonly Parameter Several = new(
        "thresholds", "10,30,50", "Up to 50 values to sort the cells by. By default, those at which the legend's classes start.");

    private static readonly Parameter One = new("threshold", "", "Another name for `thresholds`.");

    public static Parameter[] Parameters => [Several, One];

    public static ThresholdsQuery Read(HttpContext context)
    {
        if (Parse(Several, context) is { } thresholds)
        {
            context.IgnoreGiven([One], "thresholds comes first. Give only one of them.");
            return new(thresholds);
        }

        try
        {
            return new(Parse(One, context));
        }
        catch (ProblemException problem)
        {
            context.IgnoreGiven([One], problem.Message);
            return new(Given: null);
        }
    }

    public double[] For(Quantity quantity) => Given ?? quantity.Scale.Starts;

    private static double[]? Parse(Parameter parameter, HttpContext context) => parameter.Read(context)?.Split(',') switch
    {
        null => null,
        { Length: <= MaxCount } texts => Array.ConvertAll(texts, text => Numbers.ParseValue(parameter.Name, text)),
        var texts => throw ProblemException.InvalidParameter($"{parameter.Name} has {texts.Length} values. Give at most {MaxCount}."),
    };
}
