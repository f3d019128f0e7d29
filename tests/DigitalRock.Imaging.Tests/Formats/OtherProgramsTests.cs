namespace DigitalRock.Imaging.Tests.Formats;

/// <summary>Files as tifffile, Pillow, NumPy, h5py and VTK write them. Beside each lies what must come of it.</summary>
public sealed class OtherProgramsTests
{
    private const string Script = """
        import struct, zlib, PIL.Image as Image
        from vtkmodules import vtkIOXML, vtkIOLegacy, vtkCommonDataModel
        from vtkmodules.util.numpy_support import numpy_to_vtk
        tiff = tifffile.imwrite
        rgb = np.stack([u8] * 3, -1)
        tiff(expect('rgb.tif', u8), rgb, photometric='rgb', compression='zlib', predictor=True)
        tiff(expect('planar.tif', u16), np.stack([u16] * 3, 1), photometric='rgb', planarconfig='separate', byteorder='>', rowsperstrip=4)
        painted, lumas = np.array([[255, 0, 0], [0, 0, 0], [0, 40, 255]], 'u1')[u8 % 3], np.array([76, 0, 53], 'u1')[u8 % 3]
        tiff(expect('painted.tif', lumas), painted, photometric='rgb')
        tiff(expect('painted-planar.tif', lumas), np.moveaxis(painted, -1, 1), photometric='rgb', planarconfig='separate')
        tiff(expect('tiles.tif', u16.view('i2')), u16.view('i2'), tile=(16, 16), compression='zlib', predictor=True, bigtiff=True, byteorder='>')
        tiff(expect('long.tif', u16.astype('i4')), u16.astype('i8'))
        tiff(expect('half.tif', u8.astype('f4')), u8.astype('f2'), byteorder='>')
        tiff(expect('double.tif', u16 / 7), u16 / 7, compression='zlib', rowsperstrip=8)
        tiff(expect('inverse.tif', u8), u8, photometric='miniswhite')
        tiff(expect('lut.tif', u8), u8, colormap=np.arange(768, dtype='u2').reshape(3, 256) * 85)
        tiff(expect('greys.tif', 255 - u8, remark='light to dark'), u8, colormap=np.stack([np.arange(255, -1, -1, dtype='u2') * 257] * 3))
        tiff(expect('one-directory.tif', u16, '2 4 5'), u16, imagej=True, truncate=True, byteorder='>', resolution=(500, 250),
             metadata={'axes': 'ZYX', 'unit': 'mm', 'spacing': 0.005})
        tiff(expect('truncated.tif', u16), u16, truncate=True)
        tiff(expect('ome.ome.tif', u16, '0.5 0.5 2'), u16, metadata={'axes': 'ZYX', 'PhysicalSizeX': 500, 'PhysicalSizeXUnit': 'nm',
             'PhysicalSizeY': 0.5, 'PhysicalSizeZ': 2})
        tiff(expect('scanner.tif', u8, '4 4 4'), u8, resolution=(2500, 2500), resolutionunit='centimeter')
        tiff(expect('screen.tif', u8), u8, resolution=(96, 96), resolutionunit='inch')
        tiff(expect('avizo.tif', u8, '2 3 4'), u8, description='BoundingBox 10 82 0 60 0 20\n', metadata=None)
        def fiji(name, pixels, **keys): tiff(name, u16, imagej=True, resolution=(pixels, pixels), metadata={'axes': 'ZYX', **keys})
        fiji(expect('fiji-screen.tif', u16), 96, unit='inch')
        fiji(expect('fiji-1mm.tif', u16, '250 250 250', remark='slices 1 mm apart'), 4, unit='mm')
        fiji(expect('fiji-signed.tif', u16, remark='plus -32768'), 1, cf=0, c0=-32768.0, c1=1.0)
        with tifffile.TiffWriter(expect('thumbnail.tif', u8)) as file:
            file.write(u8[0, ::4, ::4], subfiletype=1)
            file.write(u8)
        tiff(refuse('colour.tif', 'in colour'), np.stack([u8, u8, ~u8], -1), photometric='rgb')
        tiff(refuse('channels.tif', 'several channels'), u8.reshape(3, 2, 21, 37), imagej=True, metadata={'axes': 'ZCYX'})
        with tifffile.TiffWriter(refuse('two.ome.tif', 'several images')) as file:
            file.write(u8); file.write(~u8)
        tiff(refuse('lzma.tif', 'LZMA'), u8, compression='lzma')
        with tifffile.TiffWriter(refuse('mixed.tif', 'page 2')) as file:
            for z in range(6): file.write(u8[z], photometric='miniswhite' if z == 1 else 'minisblack', metadata=None)
        packed = np.packbits(np.unpackbits(u16[0].astype('>u2').view('u1')).reshape(21, 37, 16)[..., :12].reshape(21, -1), axis=1)
        tags = {256: 37, 257: 21, 258: 12, 273: 8, 279: packed.size}
        with open(expect('12-bit.tif', u16[:1] >> 4), 'wb') as file:
            file.write(b'II' + struct.pack('<HI', 42, 8 + packed.size) + packed.tobytes() + struct.pack('<H', len(tags)))
            file.write(b''.join(struct.pack('<HHII', tag, 4, 1, value) for tag, value in tags.items()) + bytes(4))

        def pages(name, planes, **options):
            first, *rest = map(Image.fromarray, planes)
            first.save(name, save_all=True, append_images=rest, **options)
        pages(expect('fax.tif', bits.astype('u1')), bits, compression='group4')
        pages(expect('lzw.tif', u8), rgb, compression='tiff_lzw')
        def slices(name, extension, picture, **options):
            os.mkdir(name)
            for z in range(6): picture(z).save(f'{name}/{z}.{extension}', **options)
        for extension in 'png', 'bmp':
            slices(expect('rgb-' + extension, u8), extension, lambda z: Image.fromarray(rgb[z]))
            slices(expect('rgba-' + extension, u8), extension, lambda z: Image.fromarray(rgb[z]).convert('RGBA'))
            slices(expect('dpi-' + extension, u8, '4 4 4'), extension, lambda z: Image.fromarray(u8[z]), dpi=(6350, 6350))
            def indexed(z, palette):
                picture = Image.fromarray(u8[z] % 3, 'P'); picture.putpalette(palette); return picture
            slices(expect('labels-' + extension, u8 % 3), extension, lambda z: indexed(z, [255, 0, 0, 0, 255, 0, 0, 0, 255]))
            slices(expect('greys-' + extension, 200 - u8 % 3 * 100), extension, lambda z: indexed(z, [200] * 3 + [100] * 3 + [0] * 3))
            slices(expect('painted-' + extension, lumas, remark='#000000 is 0, #0028ff is 53, #ff0000 is 76'),
                   extension, lambda z: Image.fromarray(painted[z]))
        Image.fromarray(np.array([[[255, 0, 0], [76, 76, 76]]], 'u1')).save(refuse('alike.png', 'in colour'))
        slices(expect('bits-png', bits.astype('u1')), 'png', lambda z: Image.fromarray(bits[z]))
        slices(expect('bits-bmp', bits.astype('u1') * 255), 'bmp', lambda z: Image.fromarray(bits[z]))

        for name, planes, options in ('jpeg', u8, {}), ('jpeg-rgb', rgb, {}), ('jpeg-progressive', u8, {'progressive': True}):
            # Decoders round differently, but not where each block of 8x8 pixels is even.
            blocks = planes[:, :3, :5].repeat(8, 1).repeat(8, 2)[:, :21, :37]
            slices(expect(name, blocks.reshape(6, 21, 37, -1)[..., 0], '4 4 4', remark='JPEG alters'), 'jpg',
                   lambda z: Image.fromarray(blocks[z]), quality=100, dpi=(6350, 6350), **options)
        Image.fromarray(np.stack([u8[0], u8[1], u8[2]], -1)).save(refuse('colour.jpg', 'in colour'))

        np.save(expect('picture.npy', rgb[0], remark='one colour picture'), rgb[0])
        np.save(expect('long.npy', u8.astype('i4')), u8.astype(int))
        np.save(expect('channel.npy', u16), u16[None, ..., None])
        np.save(expect('fortran.npy', u16 / 3), np.asfortranarray(u16 / 3))
        np.save(refuse('wide.npy', 'do not fit in 32 bits'), u8.astype(int) << 40)
        np.save(refuse('objects.npy', 'object'), u8.astype(object))
        np.save(refuse('movie.npy', '4 dimensions'), u8.reshape(2, 3, 21, 37))
        np.savez(expect('extras.npz', u8), im=u8, resolution=5.3, shape=u8.shape)
        np.savez_compressed(expect('two.npz', u16, dataset='grey'), labels=u8, grey=u16)

        with h5py.File(expect('groups.h5', u16, '2 3 4'), 'w', libver='latest') as file:
            file['angles'], file['preview'] = np.arange(9), u8[0]
            file.create_dataset('exchange/data', data=u16, chunks=(4, 8, 8), compression='gzip', fletcher32=True).attrs['element_size_um'] = [4., 3., 2.]
        with h5py.File(expect('two.h5', bits.astype('u1'), dataset='a/mask'), 'w', userblock_size=512) as file:
            file['grey'], file['a/mask'] = u16, bits[None]
        with h5py.File(expect('scales.nc', u16.astype('f4'), '2 3 4'), 'w') as file:
            file['tomo'] = u16.astype('f4')
            for axis, (name, step) in enumerate(zip('zyx', [0.004, 0.003, 0.002])):
                file[name] = np.arange(u16.shape[axis]) * step
                file[name].attrs['units'] = 'mm'
                file[name].make_scale(name)
                file['tomo'].dims[axis].attach_scale(file[name])
        with h5py.File(expect('xarray.nc', u16, remark='calls its last axis z'), 'w') as file:
            file['tomo'], file['z'] = u16.view('i2'), np.arange(37)
            file['tomo'].attrs['_Unsigned'] = np.bytes_('true')
            file['z'].make_scale('z')
            file['tomo'].dims[2].attach_scale(file['z'])
        with h5py.File(expect('big-endian.h5', u16), 'w') as file:
            file['data'] = u16.astype('>u2')
        with h5py.File(refuse('bomb.h5', 'expands beyond'), 'w') as file:
            file.create_dataset('data', (4, 4, 4), 'u1', chunks=(4, 4, 4), compression='gzip').id.write_direct_chunk((0, 0, 0), zlib.compress(bytes(1 << 20)))

        def image(cells):
            data = vtkCommonDataModel.vtkImageData()
            data.SetDimensions(37 + cells, 21 + cells, 6 + cells); data.SetSpacing(2, 3, 4)
            for name, voxels in ('gradient', rgb.reshape(-1, 3) / 3), ('labels', u8.ravel()), ('grey', u16.ravel()):
                # Asking for its range makes VTK write METADATA after an array.
                array = numpy_to_vtk(voxels, deep=True); array.SetName(name); array.GetRange(-1); array.SetComponentName(voxels.ndim - 1, 'a b c d')
                (data.GetCellData() if cells else data.GetPointData()).AddArray(array)
            return data
        for case in range(24):
            writer = vtkIOXML.vtkXMLImageDataWriter()
            writer.SetDataMode(1 + (case % 3 > 0)); writer.SetEncodeAppendedData(case % 3 == 1); writer.SetCompressorType(case // 3 % 2)
            writer.SetByteOrder(case // 6 % 2); writer.SetHeaderType(32 << case // 12); writer.SetBlockSize(1000 if case % 2 else 4662 * 4)
            writer.SetInputData(image(case % 2)); writer.SetFileName(expect(f'{case}.vti', u16, '2 3 4', 'grey')); writer.Write()
        for case in range(4):
            writer = vtkIOLegacy.vtkStructuredPointsWriter()
            writer.SetFileType(1 + case // 2)
            writer.SetInputData(image(case % 2)); writer.SetFileName(expect(f'{case}.vtk', u16, '2 3 4', 'grey')); writer.Write()
        """;

    [Fact]
    public void Each_is_read_right_or_refused_by_name() => PeerFiles.Hold("tifffile, h5py, PIL, vtkmodules", Script,
        damaged: ["jpeg/0.jpg", "jpeg-progressive/0.jpg"]);
}
