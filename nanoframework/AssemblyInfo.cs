using System.Reflection;
using System.Runtime.CompilerServices;

// Part of every assembly of the device build. The desktop build has the same from Directory.Build.props.
[assembly: AssemblyVersion("0.1.0.0")]
[assembly: InternalsVisibleTo("EcgMonitor.Interpretation")]
[assembly: InternalsVisibleTo("EcgMonitor.Device")]
[assembly: InternalsVisibleTo("EcgMonitor.Esp32")]
[assembly: InternalsVisibleTo("EcgMonitor.SelfCheck")]
[assembly: InternalsVisibleTo("NFUnitTest")]
