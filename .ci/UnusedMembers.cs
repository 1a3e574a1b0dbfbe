// The main program of tests/Docs/PackageUser when .ci/packages builds that against the packed library.
// It runs the tour, and then fails if the tour leaves out a public member that no release has had.
// Its arguments are the PublicAPI.Shipped.txt files.
using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;

Flowsheet.Tests.Docs.PackageUser.Tour.Run(Directory.CreateDirectory("work").FullName);

string shipped = string.Concat(args.Select(File.ReadAllText));
HashSet<MemberInfo> used = [.. MembersThatThisProgramRefersTo()];
Type[] oneOfEachPackage = [typeof(Flowsheet.Plant), typeof(Flowsheet.Units.UnitType), typeof(Flowsheet.Solver.Symbolic.Expr)];
MemberInfo[] added = [.. oneOfEachPackage
    .SelectMany(type => type.Assembly.GetExportedTypes())
    .SelectMany(CallableMembers)
    .Where(member => !IsShipped(member))];

MemberInfo[] unused = Array.FindAll(added, member => !IsUsed(member));
foreach (MemberInfo member in unused) Console.WriteLine($"tests/Docs/PackageUser does not use {member.DeclaringType}.{member.Name}");
Console.WriteLine($"{added.Length - unused.Length} of {added.Length} new public members are used");
return unused.Length == 0 ? 0 : 1;

bool IsShipped(MemberInfo member)
{
    string name = member switch
    {
        ConstructorInfo => member.DeclaringType!.Name,
        PropertyInfo { Name: "Item" } => "this",
        _ => member.Name,
    };
    return Regex.IsMatch(shipped, Regex.Escape($"{member.DeclaringType!.FullName}.{name}") + @"\b");
}

bool IsUsed(MemberInfo member) => member is PropertyInfo property ? property.GetAccessors().Any(used.Contains) : used.Contains(member);

// A compiled program does not refer to a constant, to an override, or to the methods of a delegate that it only hands over.
static IEnumerable<MemberInfo> CallableMembers(Type type)
{
    if (type.IsEnum || type.IsSubclassOf(typeof(Delegate))) return [];
    static bool IsOverride(MethodInfo method) => method.GetBaseDefinition() != method;
    return type.GetMembers(BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly)
        .Where(member => member switch
        {
            PropertyInfo property => !IsOverride(property.GetAccessors()[0]),
            MethodInfo method => !method.IsSpecialName && !IsOverride(method),
            FieldInfo field => !field.IsLiteral,
            _ => member is ConstructorInfo,
        });
}

static IEnumerable<MemberInfo> MembersThatThisProgramRefersTo()
{
    Module own = typeof(Program).Module;
    using var image = new PEReader(File.OpenRead(own.FullyQualifiedName));
    MetadataReader metadata = image.GetMetadataReader();
    foreach (MemberReferenceHandle handle in metadata.MemberReferences)
    {
        bool isOfPlainType = metadata.GetMemberReference(handle).Parent.Kind == HandleKind.TypeReference;
        if (isOfPlainType) yield return own.ResolveMember(MetadataTokens.GetToken(handle))!;
    }
}
