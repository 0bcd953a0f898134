namespace Ludo.Compiler;

/// <summary>
/// Writes the members of a route's <c>ActionRun</c>: making the controller, binding, the interceptors and the call.
/// </summary>
internal sealed class ActionRunEmitter(CodeWriter code, RouteModel route, ActionTarget target)
{
    private readonly List<Construction> instances =
    [
        target.Construction,
        .. target.Action.Interceptors.Select(interceptor => interceptor.WithClass).OfType<Construction>().Distinct(),
    ];

    public static string BaseClass(ActionTarget target) =>
        Code.Services + (target.IsSocket ? "SocketRun" : "ActionRun");

    public void Write()
    {
        for (var i = 0; i < instances.Count; i++)
            code.Line($"private {instances[i].Type} controller{i};");
        using (code.Block("protected override void Create()"))
        {
            if (instances.Any(instance => instance.Services.Count > 0))
                code.Line("var services = OpenServices();");
            for (var i = 0; i < instances.Count; i++)
            {
                var arguments = instances[i].Services.Select(service => service.Resolve("services"));
                var creation = $"new {instances[i].Type}({string.Join(", ", arguments)})";
                code.Line(
                    $"controller{i} = {(instances[i].IsDisposable ? "AttachDisposable" : "Attach")}({creation});"
                );
            }
        }

        code.Line(
            $"protected override void Forget() {{ "
                + $"{string.Concat(instances.Select((_, i) => $"controller{i} = null; "))}}}"
        );
        WriteAction();
        WriteInterceptors(InterceptorKind.Before, $"{Code.ValueTask}<{Code.Result}?> Before()", "return null;");
        WriteInterceptors(
            InterceptorKind.After,
            $"{Code.ValueTask}<{Code.Result}> After({Code.Result} result)",
            "return result;"
        );
        WriteInterceptors(
            InterceptorKind.Catch,
            $"{Code.ValueTask}<{Code.Result}?> Catch(global::System.Exception exception)",
            "return null;"
        );
        WriteInterceptors(
            InterceptorKind.Finally,
            $"{Code.ValueTask} Finally(global::System.Exception? exception)",
            "return;"
        );
    }

    private static List<(ParameterModel Parameter, string Variable)> Bound(MethodModel method, string prefix) =>
        [
            .. method
                .Parameters.Select((parameter, i) => (parameter, $"{prefix}{i}"))
                .Where(pair => pair.parameter.Input is not null),
        ];

    private void WriteAction()
    {
        var method = target.Action.Method;
        if (BindingCode.BodyUse(route, target) is { } use)
            code.Line($"protected override {Code.Services}BodyUse BodyUse => {use};");
        var bound = Bound(method, "argument");
        if (bound.Count > 0)
        {
            foreach (var (parameter, field) in bound)
                code.Line($"private {parameter.Type} {field};");
            var bind = ArgumentCode.HasValidators(method.Parameters)
                ? $"async {Code.ValueTask}<{Code.Result}?> BindAndValidate()"
                : $"{Code.Result}? Bind()";
            using (code.Block($"protected override {bind}"))
                ArgumentCode.Write(code, route, bound, refusal => $"return {refusal};");
        }

        var call = Call(method, 0, "argument");
        var signature = $"{Code.ValueTask}<{Code.Result}> Invoke()";
        code.Line(
            method.Returns switch
            {
                _ when target.IsSocket => $"protected override {Code.ValueTask} Converse() => Awaitable({call});",
                ReturnShape.Result => $"protected override {signature} => new(({Code.Result}){call});",
                ReturnShape.Task =>
                    $"protected override async {signature} {{ BeforeWriting(); await {call}; return Written; }}",
                ReturnShape.TaskOfIResult => $"protected override {signature} => Awaitable({call});",
                _ => $"protected override async {signature} => await {call};",
            }
        );
    }

    private void WriteInterceptors(InterceptorKind kind, string signature, string end)
    {
        var interceptors = target.Action.Interceptors.Where(interceptor => interceptor.Kind == kind).ToList();
        if (interceptors.Count == 0)
            return;
        using (code.Block($"protected override async {signature}"))
        {
            foreach (var interceptor in interceptors)
            {
                var caught = interceptor.Method.Parameters.FirstOrDefault(parameter =>
                    parameter.Kind == ParameterKind.Exception
                );
                var header = kind switch
                {
                    InterceptorKind.Finally => "try",
                    InterceptorKind.Catch when caught is not null => $"if (exception is {caught.Type})",
                    _ => "",
                };
                using (code.Block(header))
                    WriteCall(interceptor);
                if (kind == InterceptorKind.Finally)
                    code.Line("catch (global::System.Exception failure) { FinallyFailed(failure); }");
            }

            code.Line(end);
        }
    }

    private void WriteCall(InterceptorModel interceptor)
    {
        var method = interceptor.Method;
        var bound = Bound(method, "value");
        foreach (var (parameter, variable) in bound)
            code.Line($"{parameter.Type} {variable};");

        // Once the action has run, a value that does not bind must not stop the clean-up.
        if (bound.Count > 0)
            ArgumentCode.Write(code, route, bound, refusal =>
                interceptor.Kind == InterceptorKind.Before ? $"if (({refusal}) is {{ }} refusal) return refusal;" : ""
            );

        var instance = interceptor.WithClass is null ? 0 : instances.LastIndexOf(interceptor.WithClass);
        var call =
            (method.Returns is ReturnShape.Void or ReturnShape.Result ? "" : "await ")
            + Call(method, instance, "value");
        if (method.Returns is ReturnShape.Void or ReturnShape.Task)
            code.Line($"{call};");
        else if (interceptor.Kind == InterceptorKind.After)
            code.Line($"result = ({Code.Result}?)({call}) ?? result;");
        else
            code.Line($"if (({Code.Result}?)({call}) is {{ }} answer) return answer;");
    }

    private static string Call(MethodModel method, int instance, string prefix)
    {
        var arguments = method.Parameters.Select(
            (parameter, i) => parameter.Input is null ? ArgumentCode.Ambient(parameter) : $"{prefix}{i}"
        );
        var receiver = method.IsStatic ? method.Owner : $"(({method.Owner})controller{instance})";
        return $"{receiver}.{CodeWriter.Identifier(method.Name)}({string.Join(", ", arguments)})";
    }
}
