using CsCheck;
using JmaVil.Core.Places;
using JmaVil.Core.Places.Covers;
using JmaVil.Core.Radar.Grids;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Operation.Polygonize;
using NetTopologySuite.Triangulate;
using Position = JmaVil.Core.Radar.Grids.Position;

namespace JmaVil.Tests.Core;

/// <summary>Each rule against NetTopologySuite, asked one cell at a time, on all three grids and across their rims.</summary>
public class CoverTests
{
    private static readonly Gen<Site> Sites = Gen.Int.Select(seed => new Site(seed));

    [Fact]
    public void Polygons_get_the_rule_that_their_overlap_calls_for_even_if_they_overlap_or_cross_themselves() => Sites.Holds(150, site =>
    {
        var squeeze = site.Random.Next(3) == 0 ? 0.05 : 1;
        var rings = Enumerable.Range(0, site.Random.Next(1, 4))
            .Select(_ => site.Path(site.Random.Next(3, 9), squeeze, isRing: true)).ToList();
        var union = OverlayNGRobust.Union([.. rings.Select(EvenOdd)]);
        var shape = new Shape { Polygons = [.. rings.Select(ring => new[] { ring })] };
        var indexed = PreparedGeometryFactory.Prepare(union);
        var shares = site.Cells.Where(cell => indexed.Intersects(site.Square(cell)))
            .Select(cell => (cell, Share: union.Intersection(site.Square(cell)).Area / site.Square(cell).Area))
            .Where(each => each.Share > 1e-9).ToList();
        var centres = site.Cells.Where(cell => indexed.Intersects(site.Square(cell).Centroid)).ToList();

        var (usual, exact) = (site.Cover(shape, new()), site.Cover(shape, new(Cover: CoverRule.Exact)));

        Assert.Equal(shares.Select(each => each.cell), CellsOf(exact));
        Assert.All(shares.Zip(SharesOf(exact)), pair => Assert.Equal(pair.First.Share, pair.Second, tolerance: 1e-8));
        Assert.Equal(4 * centres.Count < shares.Count ? CoverRule.Exact : CoverRule.Centre, usual.Rule);
        Assert.Equal(usual.Rule == CoverRule.Exact ? CellsOf(exact) : centres, CellsOf(usual));
    });

    [Fact]
    public void Exact_covers_of_adjoining_polygons_add_up_to_their_unions() => Sites.Holds(40, site =>
    {
        var frame = LineOf(site.Path(5)).EnvelopeInternal;
        var builder = new VoronoiDiagramBuilder { ClipEnvelope = frame };
        builder.SetSites(LineOf(site.Path(12)));
        var towns = builder.GetDiagram(GeometryFactory.Default).Geometries.Select(town => town.Intersection(town.Factory.ToGeometry(frame)))
            .OfType<Polygon>().Where(town => !town.IsEmpty).Select(ShapeOf).ToList();
        var exact = new PlaceOptions(Cover: CoverRule.Exact);

        var added = towns.Select(town => site.Cover(town, exact)).SelectMany(cover => CellsOf(cover).Zip(SharesOf(cover)))
            .ToLookup(each => each.First, each => each.Second);

        foreach (var whole in new[] { ShapeOf(GeometryFactory.Default.ToGeometry(frame)), Shape.Merging(towns) })
        {
            var cover = site.Cover(whole, exact);
            Assert.Equal(added.Count, CellsOf(cover).Count());
            Assert.All(CellsOf(cover).Zip(SharesOf(cover)), each => Assert.Equal(each.Second, added[each.First].Sum(), tolerance: 1e-7));
        }
    });

    [Fact]
    public void A_line_has_the_cells_that_it_passes_through_and_its_length_in_each() => Sites.Holds(100, site =>
    {
        var path = site.Path(site.Random.Next(2, 7));
        static double Length(Geometry line) => LinearComponentExtracter.GetLines(line)
            .Sum(part => part.Coordinates.Zip(part.Coordinates.Skip(1), (a, b) => Grs80.Distance(a.Y, b.Y, b.X - a.X)).Sum());
        var lengths = site.Cells.Select(cell => (cell, Km: Length(LineOf(path).Intersection(site.Square(cell)))))
            .Where(each => each.Km > 0).ToList();

        var cover = site.Cover(new Shape { Lines = [path] }, new());

        Assert.Equal(lengths.Select(each => each.cell), CellsOf(cover));
        Assert.Equal(Length(LineOf(path)), cover.Line.LengthKm, tolerance: 1e-3);
        Assert.All(lengths, each =>
            Assert.Equal(each.Km, cover.Line.Segments.Where(part => part.Cell == each.cell).Sum(part => part.LengthKm), tolerance: 1e-5));
    });

    [Fact]
    public void A_radius_adds_the_cells_whose_centres_are_that_near_to_any_part() => Sites.Holds(45, site =>
    {
        var (point, line, ring) = (site.Path(1)[0], site.Path(3), site.Path(3, isRing: true));
        var shape = new Shape { Points = [new((decimal)point.Latitude, (decimal)point.Longitude)], Lines = [line], Polygons = [[ring]] };
        var parts = new Geometry[] { new Point(point.Longitude, point.Latitude), LineOf(line), EvenOdd(ring) };
        var radiusKm = site.Random.NextDouble() * 350 / site.Grid.RowsPerDegree;

        var cells = CellsOf(site.Cover(shape, new(RadiusKm: radiusKm))).ToHashSet();

        Assert.Subset(site.Cells.ToHashSet(), cells);
        foreach (var cell in site.Cells)
        {
            // A plane in kilometres around the centre, which is true to 0.1% this near to it.
            var centre = site.Square(cell).Centroid;
            var flatten = AffineTransformation.TranslationInstance(-centre.X, -centre.Y).Scale(
                Grs80.Distance(centre.Y, centre.Y, 0.01) * 100, Grs80.Distance(centre.Y - 0.005, centre.Y + 0.005, 0) * 100);
            var distance = parts.Min(part => flatten.Transform(part).Distance(new Point(0, 0)));
            var isTouched = parts.Any(site.Square(cell).Intersects);
            Assert.True(cells.Contains(cell) ? isTouched || distance < radiusKm * 1.001 : !isTouched && distance > radiusKm * 0.999);
        }
    });

    [Theory]
    [InlineData(35.681236, 139.767125, 3000)]
    [InlineData(45, -179, 2900)]
    [InlineData(10, 130, 1500)]
    public void A_circle_of_any_size_ends_where_the_geodesic_says(double lat, double lon, double radiusKm)
    {
        var (grid, runs) = (Grid.QuarterKilometre, new List<CellRun>());
        bool IsInside(int row, int column) => column >= 0 && column < grid.Columns
            && Grs80.Distance(lat, grid.LatitudeAt(row + 0.5), grid.LongitudeAt(column + 0.5) - lon) <= radiusKm;

        Circle.AddRuns(runs, new Position((decimal)lat, (decimal)lon), radiusKm, grid);

        Assert.True(runs.Count > 1000);
        Assert.All(CellRun.Join(runs), run => Assert.Equal(
            (false, true, true, false),
            (IsInside(run.Row, run.FirstColumn - 1), IsInside(run.Row, run.FirstColumn), IsInside(run.Row, run.EndColumn - 1),
                IsInside(run.Row, run.EndColumn))));
    }

    private static IEnumerable<Cell> CellsOf(Cover cover) =>
        cover.Runs.SelectMany(run => Enumerable.Range(run.FirstColumn, run.Length).Select(column => new Cell(run.Row, column)));

    private static IEnumerable<double> SharesOf(Cover cover) =>
        cover.Runs.Zip(cover.Shares ?? []).SelectMany(pair => Enumerable.Repeat(pair.Second, pair.First.Length));

    private static LineString LineOf(Vertex[] path) => new([.. path.Select(vertex => new Coordinate(vertex.Longitude, vertex.Latitude))]);

    private static Shape ShapeOf(Geometry polygon) =>
        new() { Polygons = [[[.. polygon.Coordinates.Select(at => new Vertex(at.X, at.Y))]]] };

    /// <summary>Of the faces that a ring cuts the plane into, those from which a ray crosses it an odd number of times.</summary>
    private static Geometry EvenOdd(Vertex[] ring)
    {
        var faces = new Polygonizer();
        faces.Add(OverlayNGRobust.Union(LineOf(ring)));
        return new MultiPolygon(
            [.. faces.GetPolygons().Cast<Polygon>()
            .Where(face => PointLocation.IsInRing(face.InteriorPoint.Coordinate, LineOf(ring).Coordinates))]);
    }

    /// <summary>A few cells around a corner of a grid, or around a place inside it.</summary>
    private sealed record Site(int Seed)
    {
        public Random Random { get; } = new(Seed);

        public Grid Grid { get; } = new[] { Grid.OneKilometre, Grid.QuarterKilometre, Grid.TwoAndAHalfKilometres }[(uint)Seed % 3];

        public IEnumerable<Cell> Cells =>
            from row in Enumerable.Range(Middle.Row - 10, 20)
            from column in Enumerable.Range(Middle.Column - 10, 20)
            where row >= 0 && row < Grid.Rows && column >= 0 && column < Grid.Columns
            select new Cell(row, column);

        private Cell Middle => ((uint)Seed / 3 % 4) switch
        {
            0 => new Cell(1, 1),
            1 => new Cell(Grid.Rows - 1, Grid.Columns - 1),
            _ => new Cell(Grid.Rows / 2, Grid.Columns / 3),
        };

        public Cover Cover(Shape shape, PlaceOptions options) =>
            new PlaceList([Place.Of("0", shape)], options).CoversIn(Grid, CancellationToken.None).Single().Cover;

        public Geometry Square(Cell cell) => GeometryFactory.Default.ToGeometry(new Envelope(
            Grid.LongitudeAt(cell.Column), Grid.LongitudeAt(cell.Column + 1), Grid.LatitudeAt(cell.Row), Grid.LatitudeAt(cell.Row + 1)));

        public Vertex[] Path(int corners, double squeeze = 1, bool isRing = false)
        {
            Vertex At(double along, double across) =>
                new(Grid.LongitudeAt(Middle.Column + along),
                    Grid.LatitudeAt(Middle.Row + (along * (1 - squeeze) * 0.7) + (across * squeeze)));
            var path = Enumerable.Range(0, corners)
                .Select(_ => At((Random.NextDouble() * 10) - 5, (Random.NextDouble() * 10) - 5)).ToArray();
            return isRing ? [.. path, path[0]] : path;
        }
    }
}
