<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <Nullable>enable</Nullable>
    <LudoUsings>enable</LudoUsings>
  </PropertyGroup>

  <ItemGroup>
    <PackageReference Include="Ludo" />
    <Using Include="Ludo.Forms" />
  </ItemGroup>
</Project>
